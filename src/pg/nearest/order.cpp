#include "pg/nearest/order.h"

#include <utility>

#include "pg/catalog.h"
#include "pg/expressions.h"
#include "pg/functions/distance.h"
#include "pg/functions/levenshtein.h"
#include "pg/functions/scores.h"
#include "pg/nearest/correlation.h"

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "optimizer/optimizer.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
}

namespace editdist {
namespace {

// The function of the operator that puts the best value first.
Oid best_first(Order order) { return order == Order::distance ? F_INT4LT : F_FLOAT8GT; }

bool is_best_aggregate(const Node* node, const RowLookup& lookup) {
  if (!IsA(node, Aggref)) return !IsA(node, GroupingFunc);
  const Aggref* aggregate = castNode(Aggref, const_cast<Node*>(node));
  return aggregate->aggfnoid == (lookup.order == Order::distance ? F_MIN_INT4 : F_MAX_FLOAT8) &&
         aggregate->aggfilter == nullptr &&
         equal(linitial_node(TargetEntry, aggregate->args)->expr, lookup.measure);
}

// min() of a distance, or max() of a score, needs one best row.
bool take_aggregates(PlannerInfo* root, RowLookup& lookup) {
  List* const inputs =
      pull_var_clause(as_node(list_make2(root->processed_tlist, root->parse->havingQual)),
                      PVC_INCLUDE_AGGREGATES | PVC_RECURSE_WINDOWFUNCS | PVC_RECURSE_PLACEHOLDERS);
  if (inputs == NIL || !IsA(linitial(inputs), Aggref)) return false;
  List* const arguments = linitial_node(Aggref, inputs)->args;
  if (arguments == NIL) return false;
  lookup.measure = linitial_node(TargetEntry, arguments)->expr;
  if (!take_measure(root, lookup.measure, lookup)) return false;
  for (const Node* input : each<Node>(inputs)) {
    if (!is_best_aggregate(input, lookup)) return false;
  }
  lookup.limit = as_expr(
      makeConst(INT8OID, -1, InvalidOid, sizeof(int64), Int64GetDatum(1), false, FLOAT8PASSBYVAL));
  return true;
}

bool take_order(PlannerInfo* root, RowLookup& lookup) {
  const Query* query = root->parse;
  // Each of these comes between the scan and the limit, and may drop, merge or look at rows.
  if (query->sortClause == NIL || query->limitCount == nullptr || query->distinctClause != NIL ||
      root->hasHavingQual || query->hasWindowFuncs || query->hasTargetSRFs) {
    return false;
  }
  SortGroupClause* first = linitial_node(SortGroupClause, query->sortClause);
  lookup.measure = as_expr(get_sortgroupclause_expr(first, root->processed_tlist));
  lookup.limit = as_expr(query->limitCount);
  lookup.offset = as_expr(query->limitOffset);
  lookup.with_ties =
      query->limitOption == LIMIT_OPTION_WITH_TIES || list_length(query->sortClause) > 1;
  lookup.nulls_first = first->nulls_first;
  return take_measure(root, lookup.measure, lookup) &&
         get_opcode(first->sortop) == best_first(lookup.order) &&
         is_fixed_for_run(root, list_make2(lookup.limit, lookup.offset));
}

}  // namespace

bool take_measure(PlannerInfo* root, Expr* expression, RowLookup& lookup) {
  const Call call(expression);
  const PGFunction function = call.implementation;
  lookup.metric = nullptr;
  if (function == editdist_distance || function == editdist_similarity) {
    lookup.order = function == editdist_distance ? Order::distance : Order::similarity;
    lookup.metric = call.argument(2);
  } else if (function == editdist_distance_operator || function == editdist_levenshtein) {
    lookup.order = Order::distance;
    lookup.metric = metric_constant(Metric::levenshtein);
  } else if (function == editdist_jaro_winkler || function == editdist_jaro) {
    lookup.order = function == editdist_jaro ? Order::jaro : Order::jaro_winkler;
  } else if (function == editdist_word_similarity) {
    lookup.order = Order::words;
  } else {
    return false;
  }
  lookup.key = call.argument(0);
  lookup.probe = call.argument(1);
  if (!is_fixed_for_row(root, lookup.key)) std::swap(lookup.key, lookup.probe);
  return is_fixed_for_row(root, lookup.key) && is_fixed_for_run(root, lookup.probe) &&
         is_fixed_for_run(root, lookup.metric) && may_vary(lookup.probe);
}

bool take_limit(PlannerInfo* root, RowLookup& lookup) {
  const Query* query = root->parse;
  return query->groupClause == NIL && query->groupingSets == NIL &&
         (query->hasAggs ? take_aggregates(root, lookup) : take_order(root, lookup));
}

// The best rows of a table are among the best of its partitions, but not so for a join.
bool take_limit(PlannerInfo* root, RelOptInfo* relation, RowLookup& lookup) {
  const Relids whole = IS_OTHER_REL(relation) ? relation->top_parent_relids : relation->relids;
  if (!bms_is_subset(root->all_baserels, whole) || !take_limit(root, lookup)) return false;
  if (!IS_OTHER_REL(relation)) return true;
  lookup.measure = as_expr(compat::translate_to_partition(root, as_node(lookup.measure), relation));
  return take_measure(root, lookup.measure, lookup);
}

}  // namespace editdist
