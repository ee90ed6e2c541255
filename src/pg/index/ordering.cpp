#include "pg/index/ordering.h"

#include "pg/catalog.h"
#include "pg/expressions.h"
#include "pg/functions/distance.h"
#include "pg/functions/levenshtein.h"

extern "C" {
#include "catalog/pg_opfamily.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "optimizer/paths.h"
}

namespace editdist {
namespace {

// May it be evaluated once more than the query asks, and in another node?
bool can_repeat(const void* expression) {
  return !contain_volatile_functions(as_node(expression)) && !contain_subplans(as_node(expression));
}

// Null unless the call is a distance between its first two arguments.
Expr* metric_of(const Call& call) {
  if (call.implementation == editdist_distance) return call.argument(2);
  const bool is_levenshtein = call.implementation == editdist_distance_operator ||
                              call.implementation == editdist_levenshtein;
  return is_levenshtein ? metric_constant(Metric::levenshtein) : nullptr;
}

// A set has no value until a later node.
bool can_sort_early(const EquivalenceMember* member) {
  Node* key = as_node(member->em_expr);
  return !expression_returns_set(key) && can_repeat(key);
}

bool is_fixed_for_scan(Expr* expression) {
  return !contain_var_clause(as_node(expression)) && can_repeat(expression);
}

}  // namespace

std::optional<Ordering> ordering_for(PlannerInfo* root, IndexOptInfo* index) {
  const RelOptInfo* table = index->rel;
  Ordering ordering{};
  for (PathKey* key : each<PathKey>(root->query_pathkeys)) {
    const EquivalenceMember* member = find_computable_ec_member(
        root, key->pk_eclass, table->reltarget->exprs, table->relids, false);
    if (member == nullptr || !can_sort_early(member)) break;
    ordering.keys = lappend(ordering.keys, key);
    ordering.expressions = lappend(ordering.expressions, member->em_expr);
  }
  if (ordering.keys == NIL) return std::nullopt;

  const PathKey* first = linitial_node(PathKey, ordering.keys);
  if (first->pk_opfamily != INTEGER_BTREE_FAM_OID || !compat::is_ascending(first) ||
      first->pk_nulls_first) {
    return std::nullopt;
  }
  const Call distance(linitial(ordering.expressions));
  ordering.metric = metric_of(distance);
  if (ordering.metric == nullptr || !is_fixed_for_scan(ordering.metric)) return std::nullopt;
  for (const int side : {0, 1}) {
    ordering.column = distance.argument(side);
    ordering.string = distance.argument(1 - side);
    if (match_index_to_operand(as_node(ordering.column), 0, index) &&
        is_fixed_for_scan(ordering.string)) {
      return ordering;
    }
  }
  return std::nullopt;
}

List* limit_terms(PlannerInfo* root, const Ordering& ordering) {
  const Query* query = root->parse;
  // Each of these comes between the scan and the limit, and may drop or merge rows.
  const bool rows_may_go = bms_membership(root->all_baserels) != BMS_SINGLETON ||
                           query->groupClause != NIL || query->groupingSets != NIL ||
                           query->distinctClause != NIL || query->hasAggs || root->hasHavingQual ||
                           query->hasWindowFuncs || query->hasTargetSRFs || root->rowMarks != NIL;
  if (rows_may_go || query->limitCount == nullptr || query->limitOption == LIMIT_OPTION_WITH_TIES ||
      !pathkeys_contained_in(root->sort_pathkeys, ordering.keys)) {
    return NIL;
  }
  List* terms = list_make1(query->limitCount);
  if (query->limitOffset != nullptr) terms = lappend(terms, query->limitOffset);
  return can_repeat(terms) ? terms : NIL;
}

}  // namespace editdist
