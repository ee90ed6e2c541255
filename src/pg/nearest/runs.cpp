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

Ledger ledger_for(const Plan* child) {
  // The cost may include the penalty of a setting such as enable_seqscan.
  constexpr double most_tuple_costs = 1e9;
  const double tuple_costs = child->total_cost / std::max(cpu_tuple_cost, 1e-6);
  return {child->plan_rows, std::min(tuple_costs, most_tuple_costs) * time_per_tuple_cost};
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

SubqueryRuns::SubqueryRuns(ScanState* node, PlanState* child, const NearestSpec& spec)
    : node_(node),
      child_(child),
      order_(spec.order),
      memory_(std::max<std::size_t>(spec.memory_share * get_hash_memory_limit(), least_memory)),
      inputs_(spec, &node->ps),
      ledger_(ledger_for(child->plan)),
      fetched_(
          ExecInitExtraTupleSlot(node->ps.state, ExecGetResultType(child), &TTSOpsMinimalTuple)),
      loaded_context_(AllocSetContextCreate(CurrentMemoryContext, "editdist best matches",
                                            ALLOCSET_START_SMALL_SIZES)) {
  node->ps.ps_ExprContext->ecxt_scantuple = node->ss_ScanTupleSlot;
}

void SubqueryRuns::show(TupleTableSlot* row) {
  ResetExprContext(node_->ps.ps_ExprContext);
  show_in_virtual_slot(row, node_->ss_ScanTupleSlot);
}

TupleTableSlot* SubqueryRuns::read_child() {
  TupleTableSlot* row = ExecProcNode(child_);
  if (TupIsNull(row)) return nullptr;
  show(row);
  return row;
}

// A child whose parameters have changed is rescanned when it is next called.
void SubqueryRuns::rewind_child() {
  if (std::exchange(child_has_run_, true) && child_->chgParam == nullptr) ExecReScan(child_);
}

bool SubqueryRuns::load() {
  rewind_child();
  loaded_ = make_in<Loaded>(loaded_context_, server_encoding(), memory_, statistics_.counts);
  LoadedRows& rows = loaded_->rows;
  while (TupleTableSlot* row = read_child()) {
    const std::optional<RowInputs> inputs = in_row_memory(node_, [&] { return inputs_.of_row(); });
    if (!inputs) {
      unload();
      return false;
    }
    if (!inputs->block) continue;
    MinimalTuple copy = in_row_memory(node_, [&] { return ExecCopySlotMinimalTuple(row); });
    in_core(loaded_context_, [&] { rows.add(inputs->key, *inputs->block, copy); });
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
  run_core([&] { std::exchange(loaded_, nullptr)->rows.close(); });
  MemoryContextReset(loaded_context_);
}

double SubqueryRuns::search_time() const {
  return loaded_->rows.reading_time() + statistics_.counts.offered * Ledger::row_time +
         statistics_.counts.candidates * candidate_time;
}

void SubqueryRuns::start_search(const RunInputs& run) {
  time_before_search_ = search_time();
  in_core(loaded_context_, [&] {
    WantedRows wanted = run.wanted;
    loaded_->probe.assign(wanted.probe.begin(), wanted.probe.end());
    wanted.probe = loaded_->probe;
    BestMatches& search = loaded_->rows.search();
    switch (order_) {
      case Order::distance:
        return search.start(wanted, loaded_->edit.by_distance(run.metric, wanted.null_rank));
      case Order::similarity:
        return search.start(wanted, loaded_->edit.by_similarity(run.metric));
      case Order::jaro:
        return search.start(wanted, loaded_->jaro.with_prefix(0));
      case Order::jaro_winkler:
        return search.start(wanted, loaded_->jaro.with_prefix(winkler_prefix));
      case Order::words:
        return search.start(wanted, loaded_->words);
    }
  });
  mode_ = Mode::searching;
  ++statistics_.searches;
}

void SubqueryRuns::start_run() {
  if (loaded_ == nullptr && can_load_ && ledger_.should_load()) can_load_ = load();
  rows_read_ = 0;
  rows_left_ = -1;
  mode_ = Mode::done;
  // With no rows, the plain plan would not evaluate the probe.
  if (loaded_ != nullptr && loaded_->rows.rows() == 0) return;
  if (loaded_ != nullptr && ledger_.should_search()) {
    ResetExprContext(node_->ps.ps_ExprContext);
    const RunInputs run = in_row_memory(node_, [&] { return inputs_.of_run(); });
    switch (run.answer) {
      case RunInputs::Answer::search:
        return start_search(run);
      case RunInputs::Answer::no_rows:
        return;
      case RunInputs::Answer::any_rows:
        rows_left_ = static_cast<std::int64_t>(run.wanted.rows);
        break;
      case RunInputs::Answer::all_rows:
        break;
    }
  }
  rewind_child();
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
  while (rows_left_ != 0 && read_child() != nullptr) {
    ++rows_read_;
    if (!passes()) continue;
    rows_left_ -= rows_left_ > 0;
    return true;
  }
  return false;
}

bool SubqueryRuns::next_found() {
  BestMatches& search = loaded_->rows.search();
  for (;;) {
    CHECK_FOR_INTERRUPTS();
    MinimalTuple row = nullptr;
    in_core(loaded_context_, [&] {
      if (const std::optional<Address> found = search.next()) row = loaded_->rows.fetch(*found);
    });
    if (row == nullptr) return false;
    show(ExecStoreMinimalTuple(row, fetched_, false));
    if (!passes()) continue;
    const std::optional<double> rank = in_row_memory(node_, [&] { return inputs_.rank_of_row(); });
    if (!rank || run_core([&] { return search.accept(*rank); })) return true;
  }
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
  if (child_->chgParam == nullptr) return;
  ledger_.note_change(loaded_ != nullptr);
  unload();
}

}  // namespace editdist
