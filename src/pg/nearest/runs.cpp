#include "pg/nearest/runs.h"

#include <algorithm>

#include "pg/custom_scan.h"
#include "pg/datums.h"

extern "C" {
#include "executor/executor.h"
#include "optimizer/optimizer.h"
#include "utils/memutils.h"
}

namespace editdist {
namespace {

// However many partitions share work_mem, each gets this.
constexpr std::size_t least_memory = std::size_t{64} * 1024;

// In nanoseconds. Verifying costs a search no more than it does a scan, and is left out.
constexpr double time_per_tuple_cost = 40;
constexpr double start_time = 1000;
constexpr double candidate_time = 0.1;

Ledger ledger_for(const Plan* child, double load_scans) {
  // The cost may include the penalty of a setting such as enable_seqscan.
  constexpr double most_tuple_costs = 1e9;
  const double tuple_costs = child->total_cost / std::max(cpu_tuple_cost, 1e-6);
  return {child->plan_rows, std::min(tuple_costs, most_tuple_costs) * time_per_tuple_cost,
          load_scans};
}

// Returns body(), evaluated in the memory that is reset for each row.
template <class Body>
auto in_row_memory(const ScanState* node, Body body) {
  MemoryContext previous = MemoryContextSwitchTo(node->ps.ps_ExprContext->ecxt_per_tuple_memory);
  const auto result = body();
  MemoryContextSwitchTo(previous);
  return result;
}

// The same in that of the loaded rows, and inside run_core().
template <class Body>
void in_core(MemoryContext context, Body body) {
  MemoryContext previous = MemoryContextSwitchTo(context);
  run_core(body);
  MemoryContextSwitchTo(previous);
}

}  // namespace

SubqueryRuns::SubqueryRuns(ScanState* node, PlanState* feed, PlanState* child,
                           const NearestSpec& spec)
    : node_(node),
      feed_(feed),
      child_(child),
      lookups_(spec.lookups),
      inputs_(allocate_array<LookupInputs>(lookups_.size())),
      memory_(std::max<std::size_t>(spec.memory_share * get_hash_memory_limit(), least_memory)),
      ledger_(ledger_for(child->plan, spec.load_scans)),
      fetched_(
          ExecInitExtraTupleSlot(node->ps.state, ExecGetResultType(child), &TTSOpsMinimalTuple)),
      loaded_context_(AllocSetContextCreate(CurrentMemoryContext, "editdist best matches",
                                            ALLOCSET_START_SMALL_SIZES)),
      searched_(allocate_array<std::size_t>(lookups_.size())) {
  for (std::size_t i = 0; i < lookups_.size(); ++i) {
    new (&inputs_[i]) LookupInputs(lookups_[i], &node->ps);
  }
  node->ps.ps_ExprContext->ecxt_scantuple = node->ss_ScanTupleSlot;
}

void SubqueryRuns::show(TupleTableSlot* row) {
  ResetExprContext(node_->ps.ps_ExprContext);
  show_in_virtual_slot(row, node_->ss_ScanTupleSlot);
}

TupleTableSlot* SubqueryRuns::read(PlanState* child) {
  TupleTableSlot* row = ExecProcNode(child);
  if (TupIsNull(row)) return nullptr;
  show(row);
  return row;
}

// A child whose parameters have changed is rescanned when it is next called.
void SubqueryRuns::rewind(PlanState* child) {
  bool& has_run = child == feed_ ? feed_has_run_ : child_has_run_;
  if (std::exchange(has_run, true) && child->chgParam == nullptr) ExecReScan(child);
}

bool SubqueryRuns::load_row(TupleTableSlot* row) {
  std::optional<Address> address;
  for (std::size_t i = 0; i < lookups_.size(); ++i) {
    const RowInputs inputs = in_row_memory(node_, [&] { return inputs_[i].of_row(); });
    if (inputs.answer == RowInputs::Answer::failed) return false;
    if (inputs.answer == RowInputs::Answer::never_found) continue;
    MinimalTuple copy =
        address ? nullptr : in_row_memory(node_, [&] { return ExecCopySlotMinimalTuple(row); });
    bool fits = true;
    in_core(loaded_context_, [&] {
      if (!address) address = loaded_->keep(copy);
      fits = loaded_->index(i).add(inputs.row, *address);
    });
    if (!fits) return false;
  }
  return true;
}

bool SubqueryRuns::load() {
  rewind(feed_);
  loaded_ = make_in<LoadedRows>(loaded_context_, lookups_, server_encoding(), memory_,
                                statistics_.counts);
  LoadedRows& rows = *loaded_;
  while (TupleTableSlot* row = read(feed_)) {
    if (load_row(row)) continue;
    unload();
    return false;
  }
  in_core(loaded_context_, [&] { rows.seal(); });

  ledger_.note_loading();
  ++statistics_.loads;
  statistics_.rows = std::max(statistics_.rows, rows.rows());
  statistics_.memory_bytes = std::max<std::int64_t>(statistics_.memory_bytes, rows.bytes());
  statistics_.file_bytes = std::max(statistics_.file_bytes, rows.file_bytes());
  return true;
}

void SubqueryRuns::unload() {
  if (loaded_ == nullptr) return;
  ExecClearTuple(fetched_);
  run_core([&] { std::exchange(loaded_, nullptr)->close(); });
  MemoryContextReset(loaded_context_);
}

double SubqueryRuns::search_time() const {
  return loaded_->reading_time() + statistics_.counts.offered * Ledger::row_time +
         statistics_.counts.candidates * candidate_time;
}

// Returns false if the run must scan.
bool SubqueryRuns::start_search() {
  ResetExprContext(node_->ps.ps_ExprContext);
  time_before_search_ = search_time();
  searches_left_ = 0;
  for (std::size_t i = 0; i < lookups_.size(); ++i) {
    const RunInputs run = in_row_memory(node_, [&] { return inputs_[i].of_run(); });
    bool can_search = false;
    switch (run.answer) {
      case RunInputs::Answer::search:
        in_core(loaded_context_,
                [&] { can_search = loaded_->index(i).start(run.wanted, run.metric); });
        break;
      case RunInputs::Answer::no_rows:
        continue;
      case RunInputs::Answer::any_rows:
        rows_left_ = static_cast<std::int64_t>(run.wanted.rows);
        break;
      case RunInputs::Answer::all_rows:
        break;
    }
    if (!can_search) return false;
    searched_[searches_left_++] = i;
  }
  if (searches_left_ == 0) return true;
  in_core(loaded_context_, [&] { loaded_->forget_fetched(); });
  mode_ = Mode::searching;
  ++statistics_.searches;
  return true;
}

void SubqueryRuns::start_run() {
  if (loaded_ == nullptr && can_load_ && ledger_.should_load()) can_load_ = load();
  rows_read_ = 0;
  rows_left_ = -1;
  mode_ = Mode::done;
  // With no rows, the plain plan would not evaluate the probe.
  if (loaded_ != nullptr && loaded_->rows() == 0) return;
  if (loaded_ != nullptr && ledger_.should_search() && start_search()) return;
  rewind(child_);
  mode_ = Mode::scanning;
  ++statistics_.scans;
}

void SubqueryRuns::end_run(bool is_whole) {
  // A scan that the node cut short says nothing about the plain plan.
  if (mode_ == Mode::scanning && rows_left_ < 0) ledger_.note_scan(rows_read_, is_whole);
  if (mode_ == Mode::searching) {
    ledger_.note_search(start_time + search_time() - time_before_search_);
  }
  mode_ = Mode::done;
}

bool SubqueryRuns::passes() {
  if (ExecQual(node_->ps.qual, node_->ps.ps_ExprContext)) return true;
  InstrCountFiltered1(node_, 1);
  return false;
}

bool SubqueryRuns::next_scanned() {
  while (rows_left_ != 0 && read(child_) != nullptr) {
    ++rows_read_;
    if (!passes()) continue;
    rows_left_ -= rows_left_ > 0;
    return true;
  }
  return false;
}

bool SubqueryRuns::next_found() {
  while (searches_left_ > 0) {
    CHECK_FOR_INTERRUPTS();
    const std::size_t lookup = searched_[searches_left_ - 1];
    RowIndex& index = loaded_->index(lookup);
    MinimalTuple row = nullptr;
    in_core(loaded_context_, [&] {
      if (const std::optional<Address> found = index.next()) {
        row = loaded_->fetch(*found);
      } else {
        --searches_left_;
      }
    });
    if (row == nullptr) continue;
    show(ExecStoreMinimalTuple(row, fetched_, false));
    if (!passes()) continue;
    const std::optional<double> rank =
        in_row_memory(node_, [&] { return inputs_[lookup].rank_of_row(); });
    if (!rank || run_core([&] { return index.accept(*rank); })) return true;
  }
  return false;
}

bool SubqueryRuns::next() {
  if (mode_ == Mode::not_started) start_run();
  if (mode_ == Mode::done) return false;
  if (mode_ == Mode::scanning ? next_scanned() : next_found()) return true;
  end_run(true);
  return false;
}

void SubqueryRuns::rescan() {
  end_run(false);
  mode_ = Mode::not_started;
  if (feed_->chgParam == nullptr) return;
  ledger_.note_change(loaded_ != nullptr);
  unload();
}

}  // namespace editdist
