#include "pg/join/input.h"

#include <algorithm>

#include "pg/boundary.h"

extern "C" {
#include "access/sysattr.h"
#include "executor/executor.h"
#include "miscadmin.h"
}

namespace editdist {

void JoinInput::init(const JoinSpec& spec, Side side, CustomScanState* node) {
  side_ = side;
  child_ = side == outer_side ? outerPlanState(node) : innerPlanState(node);
  context_ = node->ss.ps.ps_ExprContext;
  slot_ = node->ss.ss_ScanTupleSlot;
  keeps_unmatched_ = side == outer_side ? IS_OUTER_JOIN(spec.type) : spec.type == JOIN_FULL;

  const int width = list_length(spec.column_sources);
  const auto columns = allocate_array<Column>(width);
  std::size_t count = 0;
  for (int position = 0; position < width; ++position) {
    const int source = list_nth_int(spec.column_sources, position);
    if (side == outer_side ? source <= 0 : source >= 0) continue;
    columns[count++] = {std::abs(source) - 1, position};
    last_column_ = std::max(last_column_, std::abs(source));
  }
  columns_ = columns.first(count);

  if (!spec.marks_rows() || (side == inner_side && !keeps_unmatched_)) return;
  number_column_ = width - static_cast<int>(both_sides.size()) + side;
  kept_slot_ =
      ExecInitExtraTupleSlot(node->ss.ps.state, ExecGetResultType(child_), &TTSOpsMinimalTuple);
}

bool JoinInput::has_rows() {
  first_row_ = ExecProcNode(child_);
  has_ended_ = TupIsNull(first_row_);
  return !has_ended_;
}

void JoinInput::start_scan(std::span<ArmKeys> arms, const Bitmapset* needed) {
  scan_memory_ = CurrentMemoryContext;
  arms_ = arms;
  List* positions = NIL;
  for (const Column& column : columns_) {
    if (bms_is_member(column.to + 1 - FirstLowInvalidHeapAttributeNumber, needed)) {
      positions = lappend_int(positions, column.to);
    }
  }
  if (number_column_ >= 0) {
    positions = lappend_int(positions, number_column_);
    marks_ = make_in<RowMarks>(CurrentMemoryContext);
    if (keeps_unmatched_) marks_->keep_rows(kept_slot_);
  }
  format_.init(slot_, positions);
}

void JoinInput::end_scan() {
  if (marks_ != nullptr) std::exchange(marks_, nullptr)->close();
  first_row_ = nullptr;
  has_ended_ = false;
}

void JoinInput::load(TupleTableSlot* row) {
  slot_getsomeattrs(row, last_column_);
  for (const Column& column : columns_) {
    slot_->tts_values[column.to] = row->tts_values[column.from];
    slot_->tts_isnull[column.to] = row->tts_isnull[column.from];
  }
}

bool JoinInput::load_next_unmarked() {
  TupleTableSlot* const row = marks_ != nullptr ? marks_->next_unmarked() : nullptr;
  if (row != nullptr) load(row);
  return row != nullptr;
}

void JoinInput::add_row(Run& run) {
  std::span<const Word> record;
  const auto add = [&](const RowKey& key) {
    if (record.empty()) record = format_.store();
    MemoryContext previous = MemoryContextSwitchTo(scan_memory_);
    run_core([&] { run.add(key, record); });
    MemoryContextSwitchTo(previous);
  };
  for (std::uint32_t arm = 0; arm < arms_.size(); ++arm) {
    std::optional<RowKey> key = arms_[arm].key_of(side_);
    if (!key) continue;
    key->arm = arm;
    add(*key);
  }
  if (record.empty() && keeps_unmatched_ && marks_ == nullptr) {
    add({.variant = Arms::matches_nothing});
  }
}

bool JoinInput::fill(Run& run, std::size_t memory) {
  do {
    CHECK_FOR_INTERRUPTS();
    if (has_ended_) return false;
    TupleTableSlot* row = std::exchange(first_row_, nullptr);
    if (row == nullptr) row = ExecProcNode(child_);
    has_ended_ = TupIsNull(row);
    if (has_ended_) return false;

    ResetExprContext(context_);
    MemoryContext previous = MemoryContextSwitchTo(context_->ecxt_per_tuple_memory);
    if (marks_ != nullptr) {
      slot_->tts_values[number_column_] = Int64GetDatum(marks_->add(row));
      slot_->tts_isnull[number_column_] = false;
    }
    load(row);
    add_row(run);
    MemoryContextSwitchTo(previous);
  } while (run.bytes() < memory);
  return true;
}

}  // namespace editdist
