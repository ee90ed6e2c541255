// The assignment problem: give each row of a matrix a column of its own, at the least total cost.
#pragma once

#include <span>

#include "core/text.h"

namespace editdist {

class Assignment {
 public:
  // The costs are row by row, and may be negative. There are no more rows than columns.
  Length least_cost(std::span<const std::int32_t> costs, Length rows, Length columns);

 private:
  struct Column {
    Length price = 0;
    Length row = -1;  // To which it is assigned.
    // In the search for a path from the new row.
    Length distance = 0;
    Length previous = 0;
    bool is_reached = false;
  };

  void add_row(std::span<const std::int32_t> costs, Length row);

  Vector<Column> columns_;
  Pacer pacer_;
};

}  // namespace editdist
