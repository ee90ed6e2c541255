// The values that a formula takes from SQL, as intervals.
#pragma once

#include <optional>

#include "core/conditions/interval.h"
#include "pg/functions/cost_document.h"
#include "pg/server.h"

namespace editdist {

// A boolean counts as an integer.
std::optional<NumberType> number_type(Oid type);

bool is_query_type(Oid type);

// Reads the values of one type. An array stands for any of its elements, an editdist_query for its
// bound, a document of costs for its cheapest edit, and a value of another type for anything.
class NumberReader {
 public:
  explicit NumberReader(Oid type);

  // A malformed document reads as a failure.
  Interval read(Datum value, bool is_null);

 private:
  enum class Kind { number, array, query, costs, other };

  Interval read_array(Datum value) const;
  Interval read_costs(Datum value);

  Kind kind_ = Kind::other;
  Oid type_;  // Of the number, or of the array's elements.
  CostCache costs_;
};

}  // namespace editdist
