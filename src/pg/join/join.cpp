#include "pg/join/join.h"

#include "pg/boundary.h"

extern "C" {
#include "executor/executor.h"
#include "miscadmin.h"
#include "optimizer/optimizer.h"
#include "utils/memutils.h"
}

namespace editdist {

void Join::init(CustomScanState* node) {
  node_ = node;
  spec_ = load_spec(castNode(CustomScan, node->ss.ps.plan));
  PlanState* parent = &node->ss.ps;
  inputs_[outer_side].init(spec_, outer_side, node);
  inputs_[inner_side].init(spec_, inner_side, node);
  one_time_quals_ = ExecInitQual(spec_.one_time_quals, parent);
  join_quals_ = ExecInitQual(list_concat_copy(spec_.equalities, spec_.join_quals), parent);
  predicate_ = ExecInitQual(list_make1(spec_.predicate), parent);
  stops_at_first_match_ = spec_.type == JOIN_SEMI || spec_.type == JOIN_ANTI;
  scan_memory_ = AllocSetContextCreate(CurrentMemoryContext, "EditDistanceJoin",
                                       ALLOCSET_SMALL_MINSIZE, ALLOCSET_DEFAULT_INITSIZE, 65536);
}

void Join::start_scan() {
  // The scan tuple is filled in place, a side at a time.
  ExprContext* context = node_->ss.ps.ps_ExprContext;
  context->ecxt_scantuple = ExecStoreAllNullTuple(node_->ss.ss_ScanTupleSlot);
  phase_ = Phase::done;
  if (!ExecQualAndReset(one_time_quals_, context)) return;

  MemoryContext previous = MemoryContextSwitchTo(scan_memory_);
  const Plan* plan = node_->ss.ps.plan;
  List* uses = list_make4(plan->targetlist, plan->qual, spec_.equalities, spec_.join_quals);
  for (JoinInput& input : inputs_) {
    if (!input.start_scan(condition_)) uses = lappend(uses, spec_.predicate);
  }
  Bitmapset* needed = nullptr;
  pull_varattnos(reinterpret_cast<Node*>(uses), INDEX_VAR, &needed);
  for (JoinInput& input : inputs_) input.keep_columns(needed);
  MemoryContextSwitchTo(previous);

  units_ = make_in<UnitSource>(scan_memory_, spec_.type, condition_, inputs_[outer_side],
                               inputs_[inner_side], spec_.inner_is_partial ? shared_ : nullptr);
  phase_ = Phase::next_unit;
}

void Join::end_scan() {
  if (units_ != nullptr) {
    const JoinStatistics statistics = units_->statistics();
    std::exchange(units_, nullptr)->close();
    if (shared_ != nullptr) {
      SpinLockAcquire(&shared_->mutex);
      shared_->statistics.add(statistics);
      SpinLockRelease(&shared_->mutex);
    } else {
      finished_scans_.add(statistics);
    }
  }
  MemoryContextReset(scan_memory_);
  phase_ = Phase::unstarted;
}

void Join::detach() {
  if (shared_ == nullptr) return;
  end_scan();
  phase_ = Phase::done;
  SpinLockAcquire(&shared_->mutex);
  finished_scans_.add(shared_->statistics);
  SpinLockRelease(&shared_->mutex);
  shared_ = nullptr;
}

JoinStatistics Join::statistics() const {
  JoinStatistics statistics = finished_scans_;
  if (units_ != nullptr) statistics.add(units_->statistics());
  return statistics;
}

bool Join::next_match() {
  Sweep& sweep = units_->sweep();
  if (stops_at_first_match_ && at_.outer_begin != nullptr &&
      at_.outer_begin->skip_matched(at_.outer_end) == at_.outer_end) {
    sweep.retire(at_.group);
  }
  if (at_.matches.empty()) {
    at_ = {.matches = units_->next_matches()};
    if (at_.matches.empty()) return false;
    at_.exact = sweep.exact();
    for (const Match& match : at_.matches) {
      __builtin_prefetch(sweep.resident().records(match.indexed).data());
    }
  }
  const Match match = at_.matches.front();
  at_.matches = at_.matches.subspan(1);

  const std::span<Word> outer = sweep.resident().records(match.indexed);
  const std::span<Word> inner = sweep.probes().records(match.probe);
  at_.group = match.indexed;
  at_.outer_begin = at_.next_outer = Record::at(outer.data());
  at_.outer_end = Record::at(outer.data() + outer.size());
  at_.inner_begin = Record::at(inner.data());
  at_.inner_end = Record::at(inner.data() + inner.size());
  return true;
}

inline bool Join::next_outer_row() {
  for (;;) {
    if (stops_at_first_match_ && at_.next_outer != at_.outer_end) {
      at_.next_outer = at_.next_outer->skip_matched(at_.outer_end);
    }
    if (at_.next_outer != at_.outer_end) break;
    if (!next_match()) return false;
  }
  at_.outer = at_.next_outer;
  at_.next_outer = at_.outer->next();
  inputs_[outer_side].format().load(at_.outer);
  at_.next_inner = at_.inner_begin;
  return true;
}

inline bool Join::next_pair() {
  if (at_.next_inner == at_.inner_end && !next_outer_row()) return false;
  inputs_[inner_side].format().load(at_.next_inner);
  at_.next_inner = at_.next_inner->next();
  return true;
}

inline bool Join::passes_filter() {
  if (ExecQual(node_->ss.ps.qual, node_->ss.ps.ps_ExprContext)) return true;
  InstrCountFiltered1(node_, 1);
  return false;
}

inline bool Join::next_matched_row() {
  ExprContext* context = node_->ss.ps.ps_ExprContext;
  while (next_pair()) {
    CHECK_FOR_INTERRUPTS();
    if (!context->ecxt_per_tuple_memory->isReset) ResetExprContext(context);
    if (!ExecQual(join_quals_, context) || !(at_.exact || ExecQual(predicate_, context))) {
      InstrCountFiltered2(node_, 1);
      continue;
    }
    at_.outer->matched = true;
    if (stops_at_first_match_) at_.next_inner = at_.inner_end;
    if (spec_.type != JOIN_ANTI && passes_filter()) return true;
  }
  return false;
}

bool Join::next_unmatched_row() {
  Chunk& resident = units_->sweep().resident();
  inputs_[inner_side].format().load_nulls();
  for (;;) {
    CHECK_FOR_INTERRUPTS();
    if (at_.next_outer == at_.outer_end) {
      if (at_.group == resident.groups()) return false;
      const std::span<Word> records = resident.records(at_.group++);
      at_.next_outer = Record::at(records.data());
      at_.outer_end = Record::at(records.data() + records.size());
    }
    Record* record = std::exchange(at_.next_outer, at_.next_outer->next());
    if (record->matched) continue;
    ResetExprContext(node_->ss.ps.ps_ExprContext);
    inputs_[outer_side].format().load(record);
    if (passes_filter()) return true;
  }
}

TupleTableSlot* Join::next() {
  for (;;) {
    if (phase_ == Phase::matching) [[likely]] {
      if (next_matched_row()) break;
      phase_ = IS_OUTER_JOIN(spec_.type) ? Phase::unmatched : Phase::next_unit;
    } else if (phase_ == Phase::unmatched) {
      if (next_unmatched_row()) break;
      phase_ = Phase::next_unit;
    } else if (phase_ == Phase::next_unit) {
      at_ = {};
      phase_ = Phase::matching;
      if (!units_->start_next_unit()) {
        end_scan();
        phase_ = Phase::done;
      }
    } else if (phase_ == Phase::unstarted) {
      start_scan();
    } else {
      return nullptr;
    }
  }
  return ExecProject(node_->ss.ps.ps_ProjInfo);
}

}  // namespace editdist
