#include "pg/nearest/feed.h"

#include <algorithm>

#include "pg/conditions/hazards.h"
#include "pg/nearest/correlation.h"

extern "C" {
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
}

namespace editdist {
namespace {

// A join is planned for the rows that pass all conditions, and might be slow on far more.
constexpr Selectivity least_lifted_selectivity = 0.25;

// Does an index scan in the path depend on the run?
bool has_varying_lookup(Path* path) {
  List* parts = NIL;
  if (IsA(path, BitmapHeapPath)) parts = list_make1(castNode(BitmapHeapPath, path)->bitmapqual);
  if (IsA(path, BitmapAndPath)) parts = castNode(BitmapAndPath, path)->bitmapquals;
  if (IsA(path, BitmapOrPath)) parts = castNode(BitmapOrPath, path)->bitmapquals;
  for (Path* part : each<Path>(parts)) {
    if (has_varying_lookup(part)) return true;
  }
  if (!IsA(path, IndexPath)) return false;
  for (const IndexClause* lookup : each<IndexClause>(castNode(IndexPath, path)->indexclauses)) {
    if (may_vary(lookup->rinfo)) return true;
  }
  return may_vary(castNode(IndexPath, path)->indexorderbys);
}

// Does the path's plan test the node's conditions in a filter, from which they can be taken?
bool can_feed_node(Path* path) {
  switch (path->pathtype) {
    case T_IndexScan:
    case T_IndexOnlyScan:
    case T_BitmapHeapScan:
      return !has_varying_lookup(path);
    case T_SeqScan:
    case T_SubqueryScan:
    case T_CteScan:
    case T_FunctionScan:
    case T_TableFuncScan:
    case T_ValuesScan:
    case T_NamedTuplestoreScan:
    case T_ForeignScan:
      return true;
    default:
      return false;
  }
}

// The joins must be inner ones, and return the columns that the condition reads.
bool can_lift_above(PlannerInfo* root, const RelOptInfo* joined, const RestrictInfo* condition) {
  List* const columns = pull_var_clause(as_node(condition->clause), PVC_INCLUDE_PLACEHOLDERS);
  return root->join_info_list == NIL && can_repeat(condition->clause) &&
         list_difference(columns, joined->reltarget->exprs) == NIL;
}

bool join_may_fail(const PlannerInfo* root) {
  for (const EquivalenceClass* equal : each<EquivalenceClass>(root->eq_classes)) {
    for (const RestrictInfo* source : each<RestrictInfo>(equal->ec_sources)) {
      if (may_fail(source->clause)) return true;
    }
  }
  for (int i = 1; i < root->simple_rel_array_size; ++i) {
    const RelOptInfo* table = root->simple_rel_array[i];
    for (const RestrictInfo* clause :
         each<RestrictInfo>(table != nullptr ? table->joininfo : NIL)) {
      if (may_fail(clause->clause)) return true;
    }
  }
  return false;
}

void remove_from_scans(Plan* plan, List* clauses) {
  if (plan == nullptr) return;
  check_stack_depth();
  plan->qual = list_difference(plan->qual, clauses);
  remove_from_scans(plan->lefttree, clauses);
  remove_from_scans(plan->righttree, clauses);
}

}  // namespace

// Also those after them that might need them as a guard. Row-level security stays in the child, so
// that the node evaluates nothing on a row that the user may not see.
List* varying_conditions(PlannerInfo* root, const RelOptInfo* relation) {
  bool any_varies = false;
  List* conditions = NIL;
  for (RestrictInfo* condition : each<RestrictInfo>(relation->baserestrictinfo)) {
    if (condition->pseudoconstant || condition->security_level < root->qual_security_level) {
      continue;
    }
    any_varies = any_varies || may_vary(condition);
    if (may_vary(condition) || (any_varies && may_fail(condition->clause))) {
      conditions = lappend(conditions, condition);
    }
  }
  return conditions;
}

std::optional<Feed> scan_feed(PlannerInfo* root, RelOptInfo* relation, const RangeTblEntry* entry) {
  // A lookup that varies may have beaten the scan of the table.
  const bool is_table = entry->rtekind == RTE_RELATION && relation->fdwroutine == nullptr;
  Path* cheapest = is_table ? create_seqscan_path(root, relation, nullptr, 0) : nullptr;
  for (Path* path : each<Path>(relation->pathlist)) {
    if (path->param_info == nullptr && can_feed_node(path) &&
        (cheapest == nullptr || compare_path_costs(path, cheapest, TOTAL_COST) <= 0)) {
      cheapest = path;
    }
  }
  if (cheapest == nullptr) return std::nullopt;
  List* const lifted = varying_conditions(root, relation);
  // The columns of a member of a UNION ALL are expressions, which may need them as a guard.
  if (lifted != NIL && may_fail(relation->reltarget->exprs)) return std::nullopt;
  List* const left = list_difference_ptr(relation->baserestrictinfo, lifted);
  return Feed{cheapest, lifted,
              relation->tuples * clauselist_selectivity(root, left, 0, JOIN_INNER, nullptr)};
}

std::optional<Feed> join_feed(PlannerInfo* root, RelOptInfo* joined) {
  if (joined->cheapest_total_path->param_info != nullptr) return std::nullopt;
  List* lifted = NIL;
  Selectivity selectivity = 1;
  for (int i = 1; i < root->simple_rel_array_size; ++i) {
    const RelOptInfo* table = root->simple_rel_array[i];
    if (table == nullptr || table->reloptkind != RELOPT_BASEREL) continue;
    List* const own = varying_conditions(root, table);
    for (const RestrictInfo* condition : each<RestrictInfo>(own)) {
      if (!can_lift_above(root, joined, condition)) return std::nullopt;
    }
    selectivity *= clauselist_selectivity(root, own, 0, JOIN_INNER, nullptr);
    lifted = list_concat(lifted, own);
  }
  // A condition of the join itself might need a lifted one as its guard.
  if (selectivity < least_lifted_selectivity || (lifted != NIL && join_may_fail(root))) {
    return std::nullopt;
  }
  return Feed{joined->cheapest_total_path, lifted, joined->rows / selectivity};
}

Plan* without_clauses(Plan* plan, const RelOptInfo* relation, List* clauses) {
  // Above the node, the server repeats the one-time filter of a scan, but not that of a join.
  if (IS_SIMPLE_REL(relation) && IsA(plan, Result) && plan->lefttree != nullptr) {
    plan->lefttree->targetlist = plan->targetlist;
    plan = plan->lefttree;
  }
  remove_from_scans(plan, clauses);
  return plan;
}

}  // namespace editdist
