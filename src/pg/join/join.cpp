#include "pg/join/join.h"

#include <algorithm>

#include "pg/boundary.h"
#include "pg/functions/search.h"

extern "C" {
#include "executor/executor.h"
#include "miscadmin.h"
#include "optimizer/optimizer.h"
#include "utils/memutils.h"
}

namespace editdist {
namespace {

// A batch of late columns takes one part in so many of the memory.
constexpr std::size_t memory_per_late_byte = 4;

// Between groups smaller than this, finding the best inner row saves nothing.
constexpr std::size_t least_words_to_order = 32;

}  // namespace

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
  order_.init(spec_, node);
  first_quals_ =
      ExecInitQual(list_copy_tail(spec_.first_quals, order_.has_quick_form() ? 1 : 0), parent);
  if (spec_.predicate != nullptr) predicate_ = ExecInitQual(list_make1(spec_.predicate), parent);
  last_quals_ = ExecInitQual(spec_.last_quals, parent);
  marks_rows_ = spec_.marks_rows();
  stops_at_first_match_ = spec_.type == JOIN_SEMI || spec_.type == JOIN_ANTI;
  progress_ = ProgressRow::make(CurrentMemoryContext, Command::join, scan->scan.plan.plan_node_id);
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
  const bool pools =
      spec_.inner_is_partial && sharing_.join != nullptr && sharing_.join->planned_processes > 1;
  // When rows are tested again after a concurrent update, each child returns a row of its own.
  const bool has_same_rows = spec_.is_self_join && node_->ss.ps.state->es_epq_active == nullptr;
  const bool has_inner = pools || inputs_[has_same_rows ? outer_side : inner_side].has_rows();
  if (!has_inner && (has_same_rows || !IS_OUTER_JOIN(spec_.type))) return;
  const bool has_outer = pools || has_same_rows || inputs_[outer_side].has_rows();
  if (!has_outer && spec_.type != JOIN_FULL) return;

  MemoryContext previous = MemoryContextSwitchTo(scan_memory_);
  start_arms(has_inner && has_outer);
  const bool reads_once =
      has_same_rows && std::ranges::all_of(arm_keys_, &ArmKeys::files_sides_alike);
  start_units(has_inner && has_outer, reads_once, pools ? sharing_ : Sharing{});
  MemoryContextSwitchTo(previous);
  phase_ = Phase::next_unit;
}

void Join::start_arms(bool has_pairs) {
  arms_ = make_in<Arms>(scan_memory_);
  for (ArmKeys& keys : arm_keys_) {
    Arm* const arm = has_pairs ? keys.start_scan(scan_memory_) : nullptr;
    run_core([&] { arms_->add(arm); });
  }
}

NeededColumns Join::needed_columns(bool has_pairs) const {
  const Plan* plan = node_->ss.ps.plan;
  List* tests = list_make3(plan->qual, spec_.first_quals, spec_.last_quals);
  for (const ArmSpec& arm : spec_.arms) tests = lappend(tests, arm_tests_.empty() ? NIL : arm.test);
  if (!has_pairs || !arm_keys_.front().is_exact()) tests = lappend(tests, spec_.predicate);
  NeededColumns needed;
  pull_varattnos(as_node(tests), INDEX_VAR, &needed.tested);
  pull_varattnos(as_node(plan->targetlist), INDEX_VAR, &needed.returned);
  return needed;
}

void Join::start_units(bool has_pairs, bool reads_once, const Sharing& pool) {
  auto& [outer, inner] = inputs_;
  const NeededColumns needed = needed_columns(has_pairs);
  JoinSetting setting{.memory = get_hash_memory_limit(),
                      .keeps_unmatched = IS_OUTER_JOIN(spec_.type),
                      .share_outer_rows = spec_.type == JOIN_INNER};
  if (reads_once) {
    outer.start_scan_with(inner, spec_.twin_sources, arm_keys_, needed);
    // In other joins a row must meet all its matches as an outer row.
    setting.symmetry = spec_.type == JOIN_INNER ? Symmetry::mirrored : Symmetry::same_rows;
  } else {
    for (JoinInput& input : inputs_) {
      input.start_scan(has_pairs ? arm_keys_ : std::span<ArmKeys>(), needed);
    }
  }

  picks_directions_ = setting.symmetry == Symmetry::mirrored && order_.is_one_way();

  const std::size_t late_memory = setting.memory / memory_per_late_byte;
  const Plan* plan = node_->ss.ps.plan;
  const std::size_t width = std::max(outerPlan(plan)->plan_width, innerPlan(plan)->plan_width);
  if (width >= RowFormat::least_late_bytes) setting.memory -= late_memory;
  units_ = make_in<UnitSource>(scan_memory_,
                               UnitSource::Parts{*arms_, outer, reads_once ? outer : inner, pool,
                                                 *progress_, server_charset()},
                               setting);
  late_columns_ = make_in<LateColumns>(scan_memory_, units_->late_store(), outer.format(),
                                       inner.format(), late_memory);
}

void Join::end_scan() {
  if (units_ != nullptr) {
    const JoinStatistics statistics = units_->statistics();
    std::exchange(units_, nullptr)->close();
    if (SharedJoin* const shared = sharing_.join) {
      SpinLockAcquire(&shared->mutex);
      shared->statistics.add(statistics);
      SpinLockRelease(&shared->mutex);
    } else {
      finished_scans_.add(statistics);
    }
  }
  for (JoinInput& input : inputs_) input.end_scan();
  progress_->finish();
  MemoryContextReset(scan_memory_);
  phase_ = Phase::unstarted;
}

void Join::detach() {
  SharedJoin* const shared = sharing_.join;
  if (shared == nullptr) return;
  end_scan();
  phase_ = Phase::done;
  SpinLockAcquire(&shared->mutex);
  finished_scans_.add(shared->statistics);
  SpinLockRelease(&shared->mutex);
  sharing_ = {};
}

JoinStatistics Join::statistics() const {
  JoinStatistics statistics = finished_scans_;
  if (units_ != nullptr) statistics.add(units_->statistics());
  return statistics;
}

inline void Join::start_match(std::span<RecordWord> outer, std::span<RecordWord> inner) {
  at_.outer_begin = at_.next_outer = Record::at(outer.data());
  at_.outer_end = Record::at(outer.data() + outer.size());
  at_.inner_begin = at_.inner_start = Record::at(inner.data());
  at_.inner_end = Record::at(inner.data() + inner.size());
  at_.best_inner = nullptr;
  if (stops_at_first_match_ && std::min(outer.size(), inner.size()) >= least_words_to_order &&
      at_.outer_begin->skip_matched(at_.outer_end) != at_.outer_end) {
    at_.best_inner = order_.best_of(at_.inner_begin, at_.inner_end, inputs_[inner_side].format());
    if (at_.best_inner != nullptr) at_.inner_start = at_.best_inner;
  }
}

bool Join::next_match() {
  if (std::exchange(at_.reverse_follows, false)) {
    std::swap(at_.outer_begin, at_.inner_begin);
    std::swap(at_.outer_end, at_.inner_end);
    at_.next_outer = at_.outer_begin;
    at_.inner_start = at_.inner_begin;
    return true;
  }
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

  at_.group = match.indexed;
  start_match(sweep.resident().records(match.indexed), sweep.probes().records(match.probe));
  const bool is_mirrored = sweep.is_mirrored(match);
  at_.reverse_follows = is_mirrored && !picks_directions_;
  at_.is_triangle = picks_directions_ && at_.outer_begin == at_.inner_begin;
  at_.picks_direction = at_.is_triangle || (picks_directions_ && is_mirrored);
  return true;
}

// For a join that stops at the first match of a row.
bool Join::skips_outer_row() {
  if (marks_rows_ && inputs_[outer_side].is_marked()) {
    at_.outer->matched = true;  // Under another arm.
    return true;
  }
  if (at_.best_inner == nullptr) return false;
  inputs_[inner_side].format().load(at_.best_inner);
  return !order_.passes();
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
    if (at_.picks_direction) {
      at_.unturned_outer = at_.outer;
      if (!at_.is_triangle) break;
      at_.inner_begin = at_.inner_start = at_.next_outer;
      if (at_.inner_begin != at_.inner_end) break;
      continue;
    }
    inputs_[outer_side].format().load(at_.outer);
    if (!stops_at_first_match_ || !skips_outer_row()) break;
    CHECK_FOR_INTERRUPTS();
  }
  at_.next_inner = at_.inner_start;
  return true;
}

// Either direction is as likely, so this takes no branch on it.
inline void Join::pick_direction() {
  const std::array pair{at_.unturned_outer, at_.inner};
  inputs_[outer_side].format().load(pair[0]);
  const bool is_forwards = order_.passes_quickly();
  at_.outer = pair[!is_forwards];
  at_.inner = pair[is_forwards];
  inputs_[outer_side].format().load(at_.outer);
  inputs_[inner_side].format().load(at_.inner);
}

inline bool Join::next_pair() {
  if (at_.next_inner == nullptr && !next_outer_row()) return false;
  at_.inner = at_.next_inner;
  inputs_[inner_side].format().load(at_.inner);
  Record* const next = at_.inner->next() == at_.inner_end ? at_.inner_begin : at_.inner->next();
  at_.next_inner = next == at_.inner_start ? nullptr : next;
  if (at_.picks_direction) pick_direction();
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
  return order_.passes_quickly() && ExecQual(first_quals_, context) &&
         (at_.exact || ExecQual(predicate_, context)) && (arm_tests_.empty() || belongs_to_arm()) &&
         ExecQual(last_quals_, context);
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
    if (stops_at_first_match_) {
      at_.inner_start = at_.inner;
      at_.next_inner = nullptr;
    }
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
      const std::span<RecordWord> records = resident.records(at_.group++);
      at_.next_outer = Record::at(records.data());
      at_.outer_end = Record::at(records.data() + records.size());
    }
    at_.outer = std::exchange(at_.next_outer, at_.next_outer->next());
    if (at_.outer->matched) continue;
    ResetExprContext(node_->ss.ps.ps_ExprContext);
    inputs_[outer_side].format().load(at_.outer);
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

// Takes the row in the scan tuple, if that lacks its late columns.
inline bool Join::hold_back(const Record* inner) {
  if (!inputs_[outer_side].format().lacks_columns(at_.outer) &&
      (inner == nullptr || !inputs_[inner_side].format().lacks_columns(inner))) [[likely]] {
    return false;
  }
  late_columns_->hold({at_.outer, inner});
  if (late_columns_->is_full()) start_fetching(phase_);
  return true;
}

void Join::start_fetching(Phase next) {
  phase_ = after_fetching_ = next;
  if (late_columns_->is_empty()) return;
  late_columns_->fetch();
  phase_ = Phase::fetching;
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
        if (!next_matched_row()) {
          start_fetching(IS_OUTER_JOIN(spec_.type) && !marks_rows_ ? Phase::unmatched
                                                                   : Phase::next_unit);
        } else if (!hold_back(at_.inner)) {
          return ExecProject(node_->ss.ps.ps_ProjInfo);
        }
        break;
      case Phase::unmatched:
        if (!next_unmatched_row()) {
          start_fetching(Phase::next_unit);
        } else if (!hold_back(nullptr)) {
          return ExecProject(node_->ss.ps.ps_ProjInfo);
        }
        break;
      case Phase::fetching:
        CHECK_FOR_INTERRUPTS();
        ResetExprContext(node_->ss.ps.ps_ExprContext);
        if (late_columns_->load_next()) return ExecProject(node_->ss.ps.ps_ProjInfo);
        phase_ = after_fetching_;
        if (at_.next_inner != nullptr) inputs_[outer_side].format().load(at_.outer);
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
