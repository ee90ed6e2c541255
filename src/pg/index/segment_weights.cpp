#include "pg/index/segment_weights.h"

#include "pg/catalog.h"
#include "pg/datums.h"
#include "pg/estimates/likely_queries.h"
#include "pg/estimates/scratch.h"
#include "pg/estimates/statistics.h"
#include "pg/expressions.h"
#include "pg/index/gin_threshold.h"
#include "pg/index/operator_class.h"
#include "pg/index/weighted_query.h"

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "utils/lsyscache.h"
}

namespace editdist {
namespace {

// Keep a choice to a few microseconds.
constexpr int sampled_values = 32;
constexpr int sampled_patterns = 8;

// The pattern if the plan knows it. Otherwise it is likely to resemble the values.
std::span<const Bytes> patterns_of(PlannerInfo* root, Expr* query, const ColumnStatistics& column) {
  const Call made(query);
  const bool is_made_here = made.implementation != nullptr && made.arguments != NIL &&
                            exprType(as_node(made.argument(0))) == TEXTOID;
  if (known_value(root, is_made_here ? made.argument(0) : query) == nullptr) {
    return column.sample(sampled_patterns, 0.25);
  }
  const std::span<const ThresholdQuery> queries = likely_queries(root, query);
  return queries.empty() ? std::span<const Bytes>() : std::span(&queries[0].pattern, 1);
}

// The condition that means the same as `column ~= query` and carries the weights; null if the
// database lacks its operator, or the user may not call it.
Expr* weighted_condition(PlannerInfo* root, const IndexOptInfo* index, int column,
                         const OpExpr* condition, const SegmentWeights& weights) {
  Const* given = makeConst(BYTEAOID, -1, InvalidOid, -1, weights_datum(weights), false, false);
  Expr* operand = make_call({"editdist_internal_weigh", editdist_internal_weigh},
                            list_make2(lsecond(condition->args), given));
  if (operand == nullptr || !compat::may_execute(get_opcode(condition->opno))) return nullptr;
  return index_comparison(root, index, column, weighted_strategy, item<Expr>(condition->args, 0),
                          operand);
}

void pass_to_clause(PlannerInfo* root, const IndexOptInfo* index, IndexClause* clause) {
  if (operator_class_of(index, clause->indexcol) != OperatorClass::gin_threshold) return;
  List* conditions = NIL;
  for (RestrictInfo* condition : each<RestrictInfo>(clause->indexquals)) {
    const SegmentWeights weights = in_scratch(
        root, [&] { return segment_weights(root, index, clause->indexcol, condition->clause); });
    if (weights != SegmentWeights{}) {
      // It may be the table's own clause.
      RestrictInfo* copy = makeNode(RestrictInfo);
      *copy = *condition;
      copy->clause = weighted_condition(root, index, clause->indexcol,
                                        castNode(OpExpr, condition->clause), weights);
      Assert(copy->clause != nullptr);
      condition = copy;
    }
    conditions = lappend(conditions, condition);
  }
  clause->indexquals = conditions;
}

// GIN serves only bitmap scans.
void pass_to_bitmap(PlannerInfo* root, Path* bitmap) {
  check_stack_depth();
  if (IsA(bitmap, IndexPath)) {
    const IndexPath* scan = castNode(IndexPath, bitmap);
    for (IndexClause* clause : each<IndexClause>(scan->indexclauses)) {
      pass_to_clause(root, scan->indexinfo, clause);
    }
    return;
  }
  const List* parts = IsA(bitmap, BitmapAndPath) ? castNode(BitmapAndPath, bitmap)->bitmapquals
                                                 : castNode(BitmapOrPath, bitmap)->bitmapquals;
  for (Path* part : each<Path>(parts)) pass_to_bitmap(root, part);
}

}  // namespace

SegmentWeights segment_weights(PlannerInfo* root, const IndexOptInfo* index, int column,
                               Expr* condition) {
  const auto* matches = as<OpExpr>(condition);
  if (matches == nullptr || strategy_of(index, column, matches->opno) != matches_strategy) {
    return {};
  }
  const int max_distance = max_distance_of(index, column);
  Expr* query = item<Expr>(matches->args, 1);
  const Const* known = known_value(root, query);
  // Such a lookup has no choice.
  if (known != nullptr &&
      (known->constisnull || read_query(known->constvalue).bound >= max_distance)) {
    return {};
  }

  const ColumnStatistics statistics =
      column_statistics(root, item<TargetEntry>(index->indextlist, column)->expr, 0);
  const std::span<const Bytes> patterns = patterns_of(root, query, statistics);
  const std::span<const Bytes> sample = statistics.sample(sampled_values, 0.5);
  const Encoding& encoding = server_encoding();
  const SegmentWeights weights =
      run_core([&] { return weigh_segments(patterns, sample, max_distance, encoding); });
  const bool can_pass = weights != SegmentWeights{} &&
                        weighted_condition(root, index, column, matches, weights) != nullptr;
  return can_pass ? weights : SegmentWeights{};
}

void pass_segment_weights(PlannerInfo* root, RelOptInfo* table) {
  for (const List* paths : {table->pathlist, table->partial_pathlist}) {
    for (Path* path : each<Path>(paths)) {
      if (IsA(path, BitmapHeapPath)) {
        pass_to_bitmap(root, castNode(BitmapHeapPath, path)->bitmapqual);
      }
    }
  }
}

}  // namespace editdist
