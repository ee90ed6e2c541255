#include "pg/join/marks.h"

#include <utility>

#include "pg/boundary.h"

namespace editdist {

void RowMarks::keep_rows(TupleTableSlot* slot) {
  // The rows are written once and read once, so a file is nearly as quick as memory.
  constexpr int share_of_work_mem = 8;
  slot_ = slot;
  rows_ = tuplestore_begin_heap(false, false, work_mem / share_of_work_mem);
}

std::int64_t RowMarks::add(TupleTableSlot* row) {
  if (added_ % 64 == 0) run_core([&] { bits_.push_back(0); });
  if (rows_ != nullptr) tuplestore_puttupleslot(rows_, row);
  return added_++;
}

TupleTableSlot* RowMarks::next_unmarked() {
  while (rows_ != nullptr && tuplestore_gettupleslot(rows_, true, false, slot_)) {
    CHECK_FOR_INTERRUPTS();
    if (!is_marked(returned_++)) return slot_;
  }
  return nullptr;
}

void RowMarks::close() {
  if (rows_ == nullptr) return;
  ExecClearTuple(slot_);
  tuplestore_end(std::exchange(rows_, nullptr));
}

}  // namespace editdist
