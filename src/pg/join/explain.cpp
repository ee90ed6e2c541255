#include "pg/join/explain.h"

extern "C" {
#include "commands/explain.h"
#include "nodes/makefuncs.h"
#include "utils/builtins.h"
#include "utils/ruleutils.h"
}

namespace editdist {
namespace {

const char* join_type_name(JoinType type) {
  if (type == JOIN_LEFT) return "Left";
  if (type == JOIN_SEMI) return "Semi";
  return type == JOIN_ANTI ? "Anti" : "Inner";
}

std::int64_t kilobytes(std::int64_t bytes) { return (bytes + 1023) / 1024; }

void explain_statistics(const Instrumentation* run, const JoinSpec& spec,
                        const JoinStatistics& statistics, ExplainState* state) {
  // As the server does, text leaves out what is zero and tells nothing.
  const bool shows_all = state->format != EXPLAIN_FORMAT_TEXT;
  if (shows_all || (run->nfiltered2 > 0 && (spec.join_quals != NIL || spec.equalities != NIL))) {
    ExplainPropertyFloat("Rows Removed by Join Filter", nullptr,
                         run->nloops > 0 ? run->nfiltered2 / run->nloops : 0, 0, state);
  }
  ExplainPropertyInteger("Candidates", nullptr, statistics.counts.candidates, state);
  ExplainPropertyInteger("Verified", nullptr, statistics.counts.verified, state);
  ExplainPropertyInteger("Matches", nullptr, statistics.counts.matches, state);
  ExplainPropertyInteger("Peak Memory Usage", "kB", kilobytes(statistics.peak_memory), state);
  ExplainPropertyInteger("Spilled Batches", nullptr, statistics.spilled_batches, state);
  if (shows_all || statistics.spilled_batches > 0) {
    ExplainPropertyInteger("Disk Usage", "kB", kilobytes(statistics.spilled_bytes), state);
  }
}

}  // namespace

void explain_join(CustomScanState* node, const JoinSpec& spec, const JoinStatistics& statistics,
                  List* ancestors, ExplainState* state) {
  List* context = set_deparse_context_plan(state->deparse_cxt, node->ss.ps.plan, ancestors);
  const auto show = [&](const char* label, Expr* expression) {
    ExplainPropertyText(
        label, deparse_expression(reinterpret_cast<Node*>(expression), context, true, false),
        state);
  };
  const auto show_all = [&](const char* label, List* conditions) {
    if (conditions != NIL) show(label, make_ands_explicit(conditions));
  };

  if (spec.type != JOIN_INNER || state->format != EXPLAIN_FORMAT_TEXT) {
    ExplainPropertyText("Join Type", join_type_name(spec.type), state);
  }
  show_all("One-Time Filter", spec.one_time_quals);
  show("Predicate", spec.predicate);
  if (spec.form == Predicate::Form::query) {
    show("Bound", spec.inputs[spec.threshold_side].text);
  } else if (const auto* constant = as<Const>(spec.threshold); constant && !constant->constisnull) {
    const bool is_bound = spec.form == Predicate::Form::bound;
    const Datum text = DirectFunctionCall1(is_bound ? int4out : float8out, constant->constvalue);
    ExplainPropertyText(is_bound ? "Bound" : "Min Similarity", DatumGetCString(text), state);
  } else {
    show(spec.form == Predicate::Form::bound ? "Bound" : "Min Similarity", spec.threshold);
  }
  show_all("Equality Keys", spec.equalities);
  show_all("Join Filter", spec.join_quals);
  if (state->analyze && node->ss.ps.instrument != nullptr) {
    explain_statistics(node->ss.ps.instrument, spec, statistics, state);
  }
}

}  // namespace editdist
