#include "pg/join/cost.h"

#include <algorithm>
#include <cmath>

#include "core/join/segments/segments.h"

extern "C" {
#include "miscadmin.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
}

namespace editdist {
namespace {

// In units of cpu_operator_cost. They follow the profile of the join benchmarks, where a nested
// loop spends about 9 on a pair of names.
constexpr double setup_cost = 4000;
constexpr double row_cost = 24;
constexpr double index_key_cost = 2;
constexpr double probe_key_cost = 1;
constexpr double signature_cost = 0.05;
constexpr double verifications_per_match = 3;

// For a bound that only execution knows.
constexpr double assumed_bound = 2;

// Of a row in a temporary file, beside its columns.
constexpr double spilled_row_overhead = 32;

double typical_bound(const JoinSpec& spec, double length) {
  const auto* constant = as<Const>(spec.threshold);
  if (constant == nullptr || constant->constisnull) return assumed_bound;
  const double k = spec.form == Predicate::Form::bound
                       ? DatumGetInt32(constant->constvalue)
                       : (1 - DatumGetFloat8(constant->constvalue)) * length;
  return k >= 0 ? std::min(k, length) : 0;
}

QualCost cost_of(PlannerInfo* root, List* expressions) {
  QualCost cost;
  cost_qual_eval(&cost, expressions, root);
  return cost;
}

Cost reading_cost(PlannerInfo* root, const JoinSpec::Input& input, const Path* path) {
  const QualCost keys = cost_of(root, lappend(list_copy(input.keys), input.text));
  return path->total_cost + keys.startup +
         path->rows * (keys.per_tuple + cpu_operator_cost * (row_cost + list_length(input.keys)));
}

double bytes_of_rows(const Path* path) {
  return path->rows * (path->pathtarget->width + spilled_row_overhead);
}

}  // namespace

void cost_join(PlannerInfo* root, const JoinClauses& clauses, const JoinCostInputs& inputs,
               Path* path) {
  const JoinSpec& spec = clauses.spec;
  const Path* outer = inputs.outer;
  const Path* inner = inputs.inner;
  // Rows and costs are those of one process, which meets the whole of the inner input.
  const double inner_share = spec.inner_is_partial ? inputs.processes : 1;
  const double inner_rows = inner->rows * inner_share;
  const double pairs = outer->rows * inner_rows * inputs.equality_selectivity;

  // The width of the whole row is an upper limit on the length of its string.
  const double k = std::floor(typical_bound(spec, std::max(outer->pathtarget->width, 1)));
  const double lengths = 2 * k + 1;
  const double probe_keys =
      lengths * keys_per_probe(static_cast<Length>(k), 1, Metric::levenshtein);
  const double by_index =
      outer->rows * (k + 1) * index_key_cost + inner->rows * probe_keys * probe_key_cost;
  const double by_scan = inner->rows * lengths * probe_key_cost + pairs * signature_cost;

  double matches = pairs * inputs.predicate_selectivity;
  if (spec.type == JOIN_SEMI || spec.type == JOIN_ANTI) {
    matches = std::min(matches, 2 * outer->rows);
  }
  const QualCost quals = cost_of(
      root, list_concat(list_concat_copy(spec.equalities, spec.join_quals), clauses.filters));
  Cost run = cpu_operator_cost * std::min(by_index, by_scan) +
             matches * (cpu_operator_cost * verifications_per_match + quals.per_tuple) +
             path->rows * (cpu_tuple_cost + path->pathtarget->cost.per_tuple);

  Cost startup = cpu_operator_cost * setup_cost + quals.startup + path->pathtarget->cost.startup +
                 reading_cost(root, spec.inputs[inner_side], inner);
  const Cost outer_cost = reading_cost(root, spec.inputs[outer_side], outer);
  const double run_bytes = static_cast<double>(get_hash_memory_limit()) / 2;
  if (spec.inner_is_partial || bytes_of_rows(inner) > run_bytes) {
    // Both inputs are written. The inner one is read, merged and written again, and then read for
    // each length that it can match.
    startup +=
        outer_cost + seq_page_cost * (bytes_of_rows(outer) + 3 * bytes_of_rows(inner)) / BLCKSZ;
    run += seq_page_cost * (bytes_of_rows(outer) + lengths * bytes_of_rows(inner)) / BLCKSZ;
  } else {
    const double first_run = std::min(run_bytes / bytes_of_rows(outer), 1.0);
    const Cost before_first_row =
        outer->startup_cost + (outer_cost - outer->startup_cost) * first_run;
    startup += before_first_row;
    run += outer_cost - before_first_row;
  }
  path->startup_cost = startup;
  path->total_cost = startup + run;
}

}  // namespace editdist
