#include "pg/join/input.h"

#include <algorithm>

#include "core/hash.h"
#include "pg/datums.h"
#include "pg/functions/query.h"

extern "C" {
#include "access/sysattr.h"
#include "executor/executor.h"
#include "miscadmin.h"
}

namespace editdist {
namespace {

using Kind = Threshold::Kind;

}  // namespace

void JoinInput::init(const JoinSpec& spec, Side side, CustomScanState* node) {
  spec_ = &spec;
  child_ = static_cast<PlanState*>(list_nth(node->custom_ps, side));
  context_ = node->ss.ps.ps_ExprContext;
  slot_ = node->ss.ss_ScanTupleSlot;
  keeps_unmatched_ = side == outer_side && IS_OUTER_JOIN(spec.type);
  has_threshold_ = side == spec.threshold_side;

  const auto columns = allocate_array<Column>(list_length(spec.column_sources));
  std::size_t count = 0;
  for (int position = 0; position < list_length(spec.column_sources); ++position) {
    const int source = list_nth_int(spec.column_sources, position);
    if ((source > 0) != (side == outer_side)) continue;
    columns[count++] = {std::abs(source) - 1, position};
    last_column_ = std::max(last_column_, std::abs(source));
  }
  columns_ = columns.first(count);

  const JoinSpec::Input& input = spec.inputs[side];
  text_ = ExecInitExpr(input.text, &node->ss.ps);
  if (has_threshold_) {
    threshold_ = ExecInitExpr(spec.threshold, &node->ss.ps);
    metric_ = ExecInitExpr(spec.metric, &node->ss.ps);
  }
  keys_ = allocate_array<Key>(list_length(input.keys));
  for (int i = 0; i < list_length(input.keys); ++i) {
    keys_[i].value = ExecInitExpr(static_cast<Expr*>(list_nth(input.keys, i)), &node->ss.ps);
    fmgr_info(list_nth_oid(input.hash_functions, i), &keys_[i].hash);
    keys_[i].collation = list_nth_oid(input.collations, i);
  }
}

bool JoinInput::start_scan(ThresholdCondition& condition) {
  condition_ = &condition;
  scan_memory_ = CurrentMemoryContext;
  if (!has_threshold_) return true;
  if (spec_->threshold_varies) return false;
  MemoryContext previous = MemoryContextSwitchTo(context_->ecxt_per_tuple_memory);
  fixed_threshold_ = evaluate_threshold();
  MemoryContextSwitchTo(previous);
  if (spec_->form != Predicate::Form::query) condition.fix(fixed_threshold_);
  return fixed_threshold_.exact;
}

void JoinInput::keep_columns(const Bitmapset* needed) {
  List* positions = NIL;
  for (const Column& column : columns_) {
    if (bms_is_member(column.to + 1 - FirstLowInvalidHeapAttributeNumber, needed)) {
      positions = lappend_int(positions, column.to);
    }
  }
  format_.init(slot_, positions);
}

Threshold JoinInput::evaluate_threshold() {
  bool no_value = false;
  bool no_metric = false;
  const Datum datum = ExecEvalExpr(threshold_, context_, &no_value);
  const Datum name = ExecEvalExpr(metric_, context_, &no_metric);
  if (no_value || no_metric) return {Kind::never};

  // A nested loop would complain of a bad threshold only for a pair that passes the other
  // conditions. To do the same, let every pair through to the predicate itself.
  const std::optional<Threshold> threshold = make_threshold(spec_->form, datum, name);
  if (!threshold) return {Kind::always, Metric::levenshtein, false};
  return {threshold->kind, threshold->metric, spec_->exact, threshold->value};
}

// Returns false if a key is NULL.
bool JoinInput::evaluate_block(std::uint64_t& block) {
  for (Key& key : keys_) {
    bool is_null = false;
    const Datum value = ExecEvalExpr(key.value, context_, &is_null);
    if (is_null) return false;
    block = mix(block + DatumGetUInt32(FunctionCall1Coll(&key.hash, key.collation, value)));
  }
  return true;
}

void JoinInput::add_row(TupleTableSlot* row, Run& run) {
  slot_getsomeattrs(row, last_column_);
  for (const Column& column : columns_) {
    slot_->tts_values[column.to] = row->tts_values[column.from];
    slot_->tts_isnull[column.to] = row->tts_isnull[column.from];
  }

  Bytes text;
  std::uint64_t block = 0;
  Threshold threshold{Kind::never};
  bool is_null = !evaluate_block(block);
  const Datum value = is_null ? 0 : ExecEvalExpr(text_, context_, &is_null);
  if (!is_null && has_threshold_ && spec_->form == Predicate::Form::query) {
    const ThresholdQuery query = read_query(value);
    text = query.pattern;
    threshold = coarsened({Kind::bound, query.metric, true, static_cast<double>(query.bound)});
  } else if (!is_null) {
    const bool varies = has_threshold_ && spec_->threshold_varies;
    threshold = varies ? coarsened(evaluate_threshold()) : fixed_threshold_;
    if (threshold.kind != Kind::never) text = bytes_of(value);
  }
  if (threshold.kind == Kind::never && !keeps_unmatched_) return;

  const std::span<const Word> record = format_.store();
  MemoryContextSwitchTo(scan_memory_);
  run_core([&] { run.add({text, block, 0, condition_->variant_of(threshold)}, record); });
}

bool JoinInput::fill(Run& run, std::size_t memory) {
  do {
    CHECK_FOR_INTERRUPTS();
    TupleTableSlot* row = ExecProcNode(child_);
    if (TupIsNull(row)) return false;
    ResetExprContext(context_);
    MemoryContext previous = MemoryContextSwitchTo(context_->ecxt_per_tuple_memory);
    add_row(row, run);
    MemoryContextSwitchTo(previous);
  } while (run.bytes() < memory);
  return true;
}

}  // namespace editdist
