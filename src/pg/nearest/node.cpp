#include "pg/nearest/node.h"

#include <new>

#include "pg/custom_scan.h"
#include "pg/nearest/runs.h"

extern "C" {
#include "commands/explain.h"
#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "utils/ruleutils.h"
}

namespace editdist {
namespace {

struct NearestNode {
  CustomScanState state;
  SubqueryRuns* runs;
};

SubqueryRuns*& runs_of(CustomScanState* state) {
  return reinterpret_cast<NearestNode*>(state)->runs;
}
PlanState* child_of(const CustomScanState* state) { return item<PlanState>(state->custom_ps, 0); }

void begin(CustomScanState* state, EState* estate, int flags) {
  const CustomScan* plan = castNode(CustomScan, state->ss.ps.plan);
  PlanState* child = ExecInitNode(item<Plan>(plan->custom_plans, 0), estate, flags);
  state->custom_ps = list_make1(child);
  static_assert(std::is_trivially_destructible_v<SubqueryRuns>);
  runs_of(state) =
      new (palloc(sizeof(SubqueryRuns))) SubqueryRuns(&state->ss, child, nearest_spec(plan));
}

TupleTableSlot* next(CustomScanState* state) {
  if (!runs_of(state)->next()) return nullptr;
  ProjectionInfo* projection = state->ss.ps.ps_ProjInfo;
  return projection != nullptr ? ExecProject(projection) : state->ss.ss_ScanTupleSlot;
}

void rescan(CustomScanState* state) {
  Bitmapset* const changed = state->ss.ps.chgParam;
  if (changed != nullptr) UpdateChangedParamSet(child_of(state), changed);
  runs_of(state)->rescan();
}

void end(CustomScanState* state) {
  runs_of(state)->unload();
  ExecEndNode(child_of(state));
}

void explain_statistics(const NearestStatistics& statistics, ExplainState* output) {
  const auto show_kilobytes = [&](const char* label, std::int64_t bytes) {
    ExplainPropertyInteger(label, "kB", (bytes + 1023) / 1024, output);
  };
  // As the server does, text leaves out what is zero and tells nothing.
  const bool shows_all = output->format != EXPLAIN_FORMAT_TEXT;
  ExplainPropertyInteger("Scans", nullptr, statistics.scans, output);
  ExplainPropertyInteger("Searches", nullptr, statistics.searches, output);
  if (statistics.loads == 0 && !shows_all) return;
  ExplainPropertyInteger("Loads", nullptr, statistics.loads, output);
  ExplainPropertyInteger("Rows Loaded", nullptr, statistics.rows, output);
  ExplainPropertyInteger("Candidates", nullptr, statistics.counts.candidates, output);
  ExplainPropertyInteger("Verified", nullptr, statistics.counts.verified, output);
  ExplainPropertyInteger("Rows Fetched", nullptr, statistics.counts.offered, output);
  show_kilobytes("Memory Usage", statistics.memory_bytes);
  if (statistics.file_bytes > 0 || shows_all) show_kilobytes("Disk Usage", statistics.file_bytes);
}

void explain(CustomScanState* state, List* ancestors, ExplainState* output) {
  const NearestSpec spec = nearest_spec(castNode(CustomScan, state->ss.ps.plan));
  List* context = set_deparse_context_plan(output->deparse_cxt, state->ss.ps.plan, ancestors);
  const auto show = [&](const char* label, const void* expression) {
    if (expression == nullptr) return;
    ExplainPropertyText(label, deparse_expression(as_node(expression), context, true, false),
                        output);
  };
  show("Search Key", spec.key);
  show("Best By", spec.measure);
  if (spec.bound) {
    show(spec.bound->form == Predicate::Form::similarity ? "Min Similarity" : "Bound",
         spec.bound->form == Predicate::Form::query ? spec.bound->b : spec.bound->threshold);
  }
  show("Min Similarity", spec.floor);
  if (spec.equalities != NIL) show("Block Cond", make_ands_explicit(spec.equalities));
  if (output->analyze) explain_statistics(runs_of(state)->statistics(), output);
}

constexpr CustomExecMethods exec_methods =
    serial_scan_methods(nearest_node_name, begin, next, end, rescan, explain);

}  // namespace

const CustomScanMethods nearest_scan_methods = {nearest_node_name,
                                                create_scan_state<NearestNode, exec_methods>};

}  // namespace editdist
