#include "pg/nearest/correlation.h"

#include <algorithm>

#include "pg/conditions/hazards.h"

extern "C" {
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
}

namespace editdist {
namespace {

// While a subquery is planned, the query that supplies its parameters lists them.
const PlannerInfo* supplier_of(const PlannerInfo* root) {
  do {
    root = root->parent_root;
  } while (root != nullptr && root->plan_params == NIL);
  return root;
}

bool finds_variation(Node* node, void* context) {
  if (node == nullptr) return false;
  if (IsA(node, Param)) return castNode(Param, node)->paramkind != PARAM_EXTERN;
  if (IsA(node, RestrictInfo)) return may_vary(castNode(RestrictInfo, node)->clause);
  return IsA(node, SubPlan) || IsA(node, AlternativeSubPlan) ||
         compat::walk(node, finds_variation, context);
}

bool reads_rows(PlannerInfo* root, const void* expression) {
  return contain_var_clause(as_node(expression)) ||
         !bms_is_empty(pull_varnos(root, as_node(expression)));
}

// Also in a view that the server has not pulled up.
bool locks_or_samples(const Query* query) {
  if (query == nullptr) return false;
  for (const RangeTblEntry* entry : each<RangeTblEntry>(query->rtable)) {
    if (entry->tablesample != nullptr || locks_or_samples(entry->subquery)) return true;
  }
  return query->rowMarks != NIL || query->commandType != CMD_SELECT;
}

bool query_has_effects(const PlannerInfo* root) {
  return locks_or_samples(root->parse) || contain_volatile_functions(as_node(root->parse));
}

}  // namespace

bool may_be_correlated(const PlannerInfo* root) { return supplier_of(root) != nullptr; }

bool may_vary(const void* expression) { return finds_variation(as_node(expression), nullptr); }

bool is_fixed_for_run(PlannerInfo* root, const void* expression) {
  return can_repeat(expression) && !reads_rows(root, expression) &&
         !contain_agg_clause(as_node(expression));
}

bool is_fixed_for_row(PlannerInfo* root, const void* expression) {
  return can_repeat(expression) && !may_vary(expression) && reads_rows(root, expression);
}

bool has_effects(PlannerInfo* root, const RelOptInfo* relation) {
  // A member of a UNION ALL brings expressions that the query does not show.
  if (query_has_effects(root) || contain_volatile_functions(as_node(relation->baserestrictinfo)) ||
      contain_volatile_functions(as_node(relation->reltarget->exprs))) {
    return true;
  }
  // The subqueries of its conditions have been planned, and no longer show in them.
  for (const PlannerInfo* planned : each<PlannerInfo>(root->glob->subroots)) {
    for (const PlannerInfo* around = planned; around != nullptr; around = around->parent_root) {
      if (around == root && query_has_effects(planned)) return true;
    }
  }
  return false;
}

double expected_runs(const PlannerInfo* root) {
  const PlannerInfo* outer = supplier_of(root);
  double runs = 0;
  if (outer == nullptr || outer->simple_rel_array == nullptr) return runs;
  for (const PlannerParamItem* parameter : each<PlannerParamItem>(outer->plan_params)) {
    const auto* column = as<Var>(parameter->item);
    const RelOptInfo* table = column != nullptr ? outer->simple_rel_array[column->varno] : nullptr;
    if (table != nullptr) runs = std::max(runs, table->rows);
  }
  return runs;
}

}  // namespace editdist
