#include "pg/index/cost.h"

#include <algorithm>
#include <cmath>

#include "pg/estimates/scratch.h"
#include "pg/estimates/search_estimates.h"
#include "pg/index/gin_pending.h"
#include "pg/index/gin_threshold_work.h"
#include "pg/index/operator_class.h"
#include "pg/index/probes.h"
#include "pg/index/segment_weights.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "utils/index_selfuncs.h"
#include "utils/selfuncs.h"
}

namespace editdist {
namespace {

// In units of cpu_operator_cost. A descent is three pages at the server's own price for a page.
constexpr double cost_of_key = 150;
constexpr double cost_of_entry = 0.5;

// The trie tells strings apart by their first few characters, and each edit that a query allows
// undoes one of those. The figures fit the index benchmark on names.
double trie_entries(const IndexOptInfo* index, Length bound) {
  constexpr double branches_per_level = 8;
  constexpr double rows_without_levels = 400;
  constexpr double entries_per_leaf = 24;  // A leaf is a comparison, and a share of a random read.
  const double visited =
      rows_without_levels * std::pow(branches_per_level, std::min<Length>(bound, 64));
  return entries_per_leaf * std::min(visited / std::max(index->tuples, 1.0), 1.0);
}

IndexWork work_of(PlannerInfo* root, const IndexOptInfo* index, int column, Expr* condition) {
  const IndexProbes probes = probes_of(root, index, column, condition);
  Expr* indexed = item<TargetEntry>(index->indextlist, column)->expr;
  IndexWork work;
  switch (operator_class_of(index, column)) {
    case OperatorClass::gin_search:
      work = search_index_work(root, indexed, probes.queries);
      break;
    case OperatorClass::gin_threshold:
      work = gin_threshold_work(root, index, column, probes.queries,
                                segment_weights(root, index, column, condition));
      break;
    case OperatorClass::trie:
      for (const ThresholdQuery& query : probes.queries) {
        work.entries +=
            trie_entries(index, query.bound) / static_cast<double>(probes.queries.size());
      }
      break;
    case OperatorClass::other:
      break;
  }
  return {work.keys * probes.scans, work.entries * probes.scans,
          std::min(work.candidates * probes.scans, 1.0)};
}

// The results of an access method's estimator.
struct ScanEstimate {
  Cost startup;
  Cost total;
  Selectivity selectivity;
  double correlation;
  double pages;
};

// It knows the pages of the index.
template <auto server_estimate>
ScanEstimate estimate_by_server(PlannerInfo* root, const IndexPath* path, double loops) {
  IndexPath shortened = *path;
  const double scale = shorten_lists(root, &shortened);
  ScanEstimate scan{};
  server_estimate(root, &shortened, loops, &scan.startup, &scan.total, &scan.selectivity,
                  &scan.correlation, &scan.pages);
  scan.total *= scale;
  scan.selectivity = std::min(scan.selectivity * scale, 1.0);
  return scan;
}

ScanEstimate with_own_work(PlannerInfo* root, const IndexPath* path, ScanEstimate scan) {
  IndexOptInfo* index = path->indexinfo;
  List* other_conditions = NIL;
  const Cost server_cost = scan.total;
  const Cost cost_of_pending = pending_list_cost(index);
  double candidates = 1;
  double key_ranges = 0;
  for (const IndexClause* clause : each<IndexClause>(path->indexclauses)) {
    const OperatorClass served_by = operator_class_of(index, clause->indexcol);
    if (served_by == OperatorClass::other) {
      other_conditions = list_concat(other_conditions, clause->indexquals);
      continue;
    }
    for (const RestrictInfo* condition : each<RestrictInfo>(clause->indexquals)) {
      const IndexWork work = in_scratch(
          root, [&] { return work_of(root, index, clause->indexcol, condition->clause); });
      scan.total += cpu_operator_cost *
                    (work.keys * cost_of_key + work.entries * index->tuples * cost_of_entry);
      scan.total += work.keys * cost_of_pending;
      candidates *= work.candidates;
      if (served_by == OperatorClass::gin_threshold) key_ranges += work.keys;
    }
  }
  if (key_ranges > 0) {
    const Cost shared = shared_descent_cost(index, key_ranges, server_cost);
    scan.startup = std::max(scan.startup - shared, 0.0);
    scan.total -= shared;
  }
  candidates *= clauselist_selectivity(root, add_predicate_to_index_quals(index, other_conditions),
                                       static_cast<int>(index->rel->relid), JOIN_INNER, nullptr);
  if (candidates > scan.selectivity) {
    scan.total += (candidates - scan.selectivity) * index->rel->tuples * cpu_index_tuple_cost;
    scan.selectivity = candidates;
  }
  return scan;
}

template <auto server_estimate>
void estimate_index_scan(PlannerInfo* root, IndexPath* path, double loops, Cost* startup,
                         Cost* total, Selectivity* selectivity, double* correlation,
                         double* pages) {
  const ScanEstimate scan = in_scratch(root, [&] {
    return with_own_work(root, path, estimate_by_server<server_estimate>(root, path, loops));
  });
  *startup = scan.startup;
  *total = scan.total;
  *selectivity = scan.selectivity;
  *correlation = scan.correlation;
  *pages = scan.pages;
}

// Before PostgreSQL 16 the field has no prototype.
template <class Function>
auto as_estimator(Function* function) {
  return reinterpret_cast<decltype(IndexOptInfo::amcostestimate)>(
      reinterpret_cast<void (*)()>(function));
}

// Leaves alone an estimator that another extension has put in.
template <auto server_estimate>
void wrap(IndexOptInfo* index) {
  if (index->amcostestimate != as_estimator(server_estimate)) return;
  for (int column = 0; column < index->nkeycolumns; ++column) {
    if (operator_class_of(index, column) != OperatorClass::other) {
      index->amcostestimate = as_estimator(&estimate_index_scan<server_estimate>);
    }
  }
}

}  // namespace

Cost trie_lookup_cost(const IndexOptInfo* index, Length bound) {
  return trie_entries(index, bound) * index->tuples * cost_of_entry * cpu_operator_cost;
}

void wrap_index_estimators(RelOptInfo* table) {
  for (IndexOptInfo* index : each<IndexOptInfo>(table->indexlist)) {
    wrap<gincostestimate>(index);
    wrap<spgcostestimate>(index);
  }
}

}  // namespace editdist
