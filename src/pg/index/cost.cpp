#include "pg/index/cost.h"

#include <algorithm>
#include <cmath>

#include "pg/boundary.h"
#include "pg/estimates/likely_queries.h"
#include "pg/estimates/search_estimates.h"
#include "pg/expressions.h"
#include "pg/index/gin_threshold_work.h"
#include "pg/index/operator_class.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "utils/array.h"
#include "utils/index_selfuncs.h"
#include "utils/selfuncs.h"
}

namespace editdist {
namespace {

// In units of cpu_operator_cost. A descent is three pages at the server's own price for a page.
constexpr double cost_of_key = 150;
constexpr double cost_of_entry = 0.5;

// The server's guess at the length of an array.
constexpr double usual_array_length = 10;

// The queries of a condition, and how many times the index is scanned for it.
struct IndexProbes {
  std::span<ThresholdQuery> queries;
  double scans;
};

IndexProbes probes_of(PlannerInfo* root, Expr* condition) {
  if (const auto* single = as<OpExpr>(condition)) {
    return {likely_queries(root, item<Expr>(single->args, 1)), 1};
  }
  // The trie also serves IS NULL and IS NOT NULL, which the server's own estimate covers.
  const auto* several = as<ScalarArrayOpExpr>(condition);
  if (several == nullptr) return {};
  Expr* operand = item<Expr>(several->args, 1);
  const auto* array = known_value(root, operand);
  if (array == nullptr) return {likely_queries(root, operand), usual_array_length};
  if (array->constisnull) return {};

  ArrayType* elements = DatumGetArrayTypeP(array->constvalue);
  Datum* values = nullptr;
  bool* nulls = nullptr;
  int count = 0;
  deconstruct_array(elements, ARR_ELEMTYPE(elements), -1, false, TYPALIGN_INT, &values, &nulls,
                    &count);
  const std::span<ThresholdQuery> queries = allocate_array<ThresholdQuery>(count);
  std::size_t found = 0;
  for (int i = 0; i < count; ++i) {
    if (!nulls[i]) queries[found++] = read_query(values[i]);
  }
  return {queries.first(std::min<std::size_t>(found, usual_array_length)),
          static_cast<double>(found)};
}

// The trie tells strings apart by their first few characters, and each edit that a query allows
// undoes one of those. The figures fit the index benchmark on names.
IndexWork trie_work(const IndexOptInfo* index, std::span<const ThresholdQuery> queries) {
  constexpr double branches_per_level = 8;
  constexpr double rows_without_levels = 400;
  constexpr double entries_per_leaf = 24;  // A leaf is a comparison, and a share of a random read.
  IndexWork work;
  for (const ThresholdQuery& query : queries) {
    const double visited =
        rows_without_levels * std::pow(branches_per_level, std::min<Length>(query.bound, 64));
    work.entries +=
        entries_per_leaf * std::min(visited / std::max(index->tuples, 1.0), 1.0) / queries.size();
  }
  return work;
}

IndexWork work_of(PlannerInfo* root, const IndexOptInfo* index, int column, Expr* condition) {
  const IndexProbes probes = probes_of(root, condition);
  Expr* indexed = item<TargetEntry>(index->indextlist, column)->expr;
  IndexWork work;
  switch (operator_class_of(index, column)) {
    case OperatorClass::gin_search:
      work = search_index_work(root, indexed, probes.queries);
      break;
    case OperatorClass::gin_threshold:
      work = gin_threshold_work(root, index, column, probes.queries);
      break;
    case OperatorClass::trie:
      work = trie_work(index, probes.queries);
      break;
    case OperatorClass::other:
      break;
  }
  return {work.keys * probes.scans, work.entries * probes.scans,
          std::min(work.candidates * probes.scans, 1.0)};
}

// Adds to the server's estimate, which knows the pages of the index and its pending list.
template <auto server_estimate>
void estimate_index_scan(PlannerInfo* root, IndexPath* path, double loops, Cost* startup,
                         Cost* total, Selectivity* selectivity, double* correlation,
                         double* pages) {
  server_estimate(root, path, loops, startup, total, selectivity, correlation, pages);

  IndexOptInfo* index = path->indexinfo;
  List* other_conditions = NIL;
  const Cost server_cost = *total;
  double candidates = 1;
  double key_ranges = 0;
  for (const IndexClause* clause : each<IndexClause>(path->indexclauses)) {
    const OperatorClass served_by = operator_class_of(index, clause->indexcol);
    if (served_by == OperatorClass::other) {
      other_conditions = list_concat(other_conditions, clause->indexquals);
      continue;
    }
    for (const RestrictInfo* condition : each<RestrictInfo>(clause->indexquals)) {
      const IndexWork work = work_of(root, index, clause->indexcol, condition->clause);
      *total += cpu_operator_cost *
                (work.keys * cost_of_key + work.entries * index->tuples * cost_of_entry);
      candidates *= work.candidates;
      if (served_by == OperatorClass::gin_threshold) key_ranges += work.keys;
    }
  }
  if (key_ranges > 0) {
    const Cost shared = shared_descent_cost(index, key_ranges, server_cost);
    *startup = std::max(*startup - shared, 0.0);
    *total -= shared;
  }
  candidates *= clauselist_selectivity(root, add_predicate_to_index_quals(index, other_conditions),
                                       static_cast<int>(index->rel->relid), JOIN_INNER, nullptr);
  if (candidates > *selectivity) {
    *total += (candidates - *selectivity) * index->rel->tuples * cpu_index_tuple_cost;
    *selectivity = candidates;
  }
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

void wrap_index_estimators(RelOptInfo* table) {
  for (IndexOptInfo* index : each<IndexOptInfo>(table->indexlist)) {
    wrap<gincostestimate>(index);
    wrap<spgcostestimate>(index);
  }
}

}  // namespace editdist
