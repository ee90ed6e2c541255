// Which rows of an input have matched, by their numbers.
//
// With several arms a row has a record in each, and in a full join the inner rows need marks too.
// The rows that an outer join may have to return are therefore kept in order, until all arms are
// done.
#pragma once

#include <cstdint>

#include "core/memory.h"
#include "pg/server.h"

extern "C" {
#include "executor/tuptable.h"
#include "utils/tuplestore.h"
}

namespace editdist {

// Lives in the memory context of the scan. Its methods are for use outside run_core().
class RowMarks {
 public:
  // Rows are kept only after this. The slot takes minimal tuples of their type.
  void keep_rows(TupleTableSlot* slot);

  // Returns the row's number.
  std::int64_t add(TupleTableSlot* row);

  void mark(std::int64_t number) { bits_[number / 64] |= std::uint64_t{1} << (number % 64); }
  bool is_marked(std::int64_t number) const {
    return (bits_[number / 64] >> (number % 64) & 1) != 0;
  }

  // The next kept row that has no mark, or null.
  TupleTableSlot* next_unmarked();

  void close();

 private:
  Vector<std::uint64_t> bits_;
  std::int64_t added_ = 0;
  std::int64_t returned_ = 0;
  Tuplestorestate* rows_ = nullptr;
  TupleTableSlot* slot_ = nullptr;
};

}  // namespace editdist
