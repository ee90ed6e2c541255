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
  const auto* scan = castNode(CustomScan, node->ss.ps.plan);
  spec_ = unpack({scan->custom_exprs, scan->custom_private});
  PlanState* parent = &node->ss.ps;
  arm_keys_ = allocate_array<ArmKeys>(spec_.arms.size());
  arm_tests_ = allocate_array<ExprState*>(spec_.arms.size() > 1 ? spec_.arms.size() : 0);
  for (std::size_t i = 0; i < spec_.arms.size(); ++i) {
    (new (&arm_keys_[i]) ArmKeys)->init(spec_.arms[i], parent);
    if (!arm_tests_.empty()) arm_tests_[i] = ExecInitQual(spec_.arms[i].test, parent);
  }
  for (const Side side : both_sides) inputs_[side].init(spec_, side, node);
  one_time_quals_ = ExecInitQual(spec_.one_time_quals, parent);
  first_quals_ = ExecInitQual(spec_.first_quals, parent);
  if (spec_.predicate != nullptr) predicate_ = ExecInitQual(list_make1(spec_.predicate), parent);
  last_quals_ = ExecInitQual(spec_.last_quals, parent);
  marks_rows_ = spec_.marks_rows();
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

  // Like a nested loop, evaluate nothing unless there is a pair. A process that pools its inputs
  // cannot tell, and must not read a row before it has joined the others.
  SharedJoin* const pool = spec_.inner_is_partial ? shared_ : nullptr;
  const bool has_inner = pool != nullptr || inputs_[inner_side].has_rows();
  if (!has_inner && !IS_OUTER_JOIN(spec_.type)) return;
  const bool has_outer = pool != nullptr || inputs_[outer_side].has_rows();
  if (!has_outer && spec_.type != JOIN_FULL) return;

  start_inputs(has_inner && has_outer);
  units_ = make_in<UnitSource>(scan_memory_, spec_.type, *arms_, inputs_[outer_side],
                               inputs_[inner_side], pool);
  phase_ = Phase::next_unit;
}

void Join::start_inputs(bool has_pairs) {
  MemoryContext previous = MemoryContextSwitchTo(scan_memory_);
  arms_ = make_in<Arms>(scan_memory_);
  for (ArmKeys& keys : arm_keys_) {
    Arm* const arm = has_pairs ? keys.start_scan(scan_memory_) : nullptr;
    run_core([&] { arms_->add(arm); });
  }

  const Plan* plan = node_->ss.ps.plan;
  List* uses = list_make4(plan->targetlist, plan->qual, spec_.first_quals, spec_.last_quals);
  for (const ArmSpec& arm : spec_.arms) uses = lappend(uses, arm_tests_.empty() ? NIL : arm.test);
  if (!has_pairs || !arm_keys_.front().is_exact()) uses = lappend(uses, spec_.predicate);
  Bitmapset* needed = nullptr;
  pull_varattnos(as_node(uses), INDEX_VAR, &needed);
  for (JoinInput& input : inputs_) {
    input.start_scan(has_pairs ? arm_keys_ : std::span<ArmKeys>(), needed);
  }
  MemoryContextSwitchTo(previous);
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
  for (JoinInput& input : inputs_) input.end_scan();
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
    at_.arm = sweep.resident().row_class().arm;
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
    if (at_.next_outer == at_.outer_end) {
      if (!next_match()) return false;
      continue;
    }
    at_.outer = at_.next_outer;
    at_.next_outer = at_.outer->next();
    inputs_[outer_side].format().load(at_.outer);
    if (!stops_at_first_match_ || !marks_rows_ || !inputs_[outer_side].is_marked()) break;
    at_.outer->matched = true;  // Under another arm.
    CHECK_FOR_INTERRUPTS();
  }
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

// Every pair that passes the conditions passes the test of some arm, so the last needs none.
bool Join::belongs_to_arm() {
  ExprContext* context = node_->ss.ps.ps_ExprContext;
  for (std::size_t earlier = 0; earlier < at_.arm; ++earlier) {
    if (ExecQual(arm_tests_[earlier], context)) return false;
  }
  return at_.arm + 1 == arm_tests_.size() || ExecQual(arm_tests_[at_.arm], context);
}

inline bool Join::passes_conditions() {
  ExprContext* context = node_->ss.ps.ps_ExprContext;
  return ExecQual(first_quals_, context) && (at_.exact || ExecQual(predicate_, context)) &&
         (arm_tests_.empty() || belongs_to_arm()) && ExecQual(last_quals_, context);
}

inline bool Join::next_matched_row() {
  ExprContext* context = node_->ss.ps.ps_ExprContext;
  while (next_pair()) {
    CHECK_FOR_INTERRUPTS();
    // An expanded array or record lives in a child, which leaves its parent looking unused.
    const MemoryContext memory = context->ecxt_per_tuple_memory;
    if (!memory->isReset || memory->firstchild != nullptr) ResetExprContext(context);
    if (!passes_conditions()) {
      InstrCountFiltered2(node_, 1);
      continue;
    }
    at_.outer->matched = true;
    if (marks_rows_) {
      inputs_[outer_side].mark();
      if (spec_.type == JOIN_FULL) inputs_[inner_side].mark();
    }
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

bool Join::next_unmarked_row() {
  for (const Side side : both_sides) {
    while (inputs_[side].load_next_unmarked()) {
      ResetExprContext(node_->ss.ps.ps_ExprContext);
      inputs_[opposite(side)].format().load_nulls();
      if (passes_filter()) return true;
    }
  }
  return false;
}

TupleTableSlot* Join::next() {
  for (;;) {
    switch (phase_) {
      case Phase::unstarted:
        start_scan();
        break;
      case Phase::next_unit:
        at_ = {};
        phase_ = units_->start_next_unit() ? Phase::matching : Phase::unmarked;
        break;
      case Phase::matching:
        if (next_matched_row()) return ExecProject(node_->ss.ps.ps_ProjInfo);
        phase_ = IS_OUTER_JOIN(spec_.type) && !marks_rows_ ? Phase::unmatched : Phase::next_unit;
        break;
      case Phase::unmatched:
        if (next_unmatched_row()) return ExecProject(node_->ss.ps.ps_ProjInfo);
        phase_ = Phase::next_unit;
        break;
      case Phase::unmarked:
        if (next_unmarked_row()) return ExecProject(node_->ss.ps.ps_ProjInfo);
        end_scan();
        phase_ = Phase::done;
        break;
      case Phase::done:
        return nullptr;
    }
  }
}

}  // namespace editdist
