#include "pg/nearest/path.h"

#include <algorithm>

#include "pg/conditions/hazards.h"
#include "pg/nearest/correlation.h"
#include "pg/nearest/node.h"
#include "pg/nearest/recognise.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/restrictinfo.h"
#include "optimizer/tlist.h"
}

namespace editdist {
namespace {

// The first run, and loading, in scans of the child.
constexpr double scans_before_searches = 3;
// The share of a scan that a run is taken to cost, at most. Where nothing is known of the number
// of runs, an index must be twice as quick as the scan to be preferred.
constexpr double greatest_scan_share = 0.5;
// Of one cpu_operator_cost, for each row in a search. Set on the names of `bench/run nearest`.
constexpr double searched_row_share = 0.003;

// The places in CustomPath::custom_private.
enum PathField { node_expressions, node_fields, node_conditions };

// The conditions that the node tests instead of its child: those that vary, and those after them
// that might need them as a guard. Row-level security stays in the child, so that the node
// evaluates nothing on a row that the user may not see.
List* conditions_of_node(PlannerInfo* root, const RelOptInfo* relation) {
  bool any_varies = false;
  List* conditions = NIL;
  for (RestrictInfo* condition : each<RestrictInfo>(relation->baserestrictinfo)) {
    if (condition->pseudoconstant || condition->security_level < root->qual_security_level)
      continue;
    any_varies = any_varies || may_vary(condition);
    if (may_vary(condition) || (any_varies && may_fail(condition->clause))) {
      conditions = lappend(conditions, condition);
    }
  }
  return conditions;
}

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

Plan* make_plan(PlannerInfo* /*root*/, RelOptInfo* relation, CustomPath* path, List* target_list,
                List* ordered_conditions, List* children) {
  Plan* child = item<Plan>(children, 0);
  // The server puts the same one-time filter above the node.
  if (IS_SIMPLE_REL(relation) && IsA(child, Result) && child->lefttree != nullptr) {
    child->lefttree->targetlist = child->targetlist;
    child = child->lefttree;
  }
  List* const own = item<List>(path->custom_private, node_conditions);
  List* filter = NIL;
  for (const RestrictInfo* condition : each<RestrictInfo>(ordered_conditions)) {
    if (list_member(own, condition->clause)) filter = lappend(filter, condition->clause);
  }
  child->qual = list_difference(child->qual, filter);
  // The estimate was for the rows that pass all conditions.
  child->plan_rows = clamp_row_est(intVal(llast(path->custom_private)));

  CustomScan* scan = makeNode(CustomScan);
  scan->flags = path->flags;
  scan->methods = &nearest_scan_methods;
  scan->scan.plan.targetlist = target_list;
  scan->scan.plan.qual = filter;
  scan->custom_plans = list_make1(child);
  scan->custom_scan_tlist = as<List>(copyObjectImpl(child->targetlist));
  scan->custom_exprs = item<List>(path->custom_private, node_expressions);
  scan->custom_private = item<List>(path->custom_private, node_fields);
  return &scan->scan.plan;
}

const CustomPathMethods path_methods = {nearest_node_name, make_plan, nullptr};

double rows_of_child(PlannerInfo* root, const RelOptInfo* relation, List* conditions) {
  if (!IS_SIMPLE_REL(relation)) return relation->rows;
  List* const left = list_difference_ptr(relation->baserestrictinfo, conditions);
  return relation->tuples * clauselist_selectivity(root, left, 0, JOIN_INNER, nullptr);
}

void add_path_above(PlannerInfo* root, RelOptInfo* relation, Path* child, const NearestSpec& spec,
                    List* conditions) {
  List* const expressions = expressions_of(spec);
  List* const clauses = extract_actual_clauses(conditions, false);
  PathTarget* columns = copy_pathtarget(relation->reltarget);
  add_new_columns_to_pathtarget(columns, pull_var_clause(as_node(list_make2(expressions, clauses)),
                                                         PVC_INCLUDE_PLACEHOLDERS));
  set_pathtarget_cost_width(root, columns);

  const double loaded = rows_of_child(root, relation, conditions);
  const double scan_share =
      std::min(scans_before_searches / std::max(expected_runs(root), 1.0), greatest_scan_share);
  CustomPath* path = makeNode(CustomPath);
  path->path.pathtype = T_CustomScan;
  path->path.parent = relation;
  path->path.pathtarget = relation->reltarget;
  path->path.rows = spec.limit != nullptr
                        ? std::min(relation->rows, std::max(root->limit_tuples, 1.0))
                        : relation->rows;
  path->path.startup_cost = scan_share * child->startup_cost;
  path->path.total_cost =
      scan_share * child->total_cost + loaded * searched_row_share * cpu_operator_cost;
  compat::inherit_disabled_nodes(&path->path, child, &path->path);
  path->flags = compat::supports_projection;
  path->custom_paths = list_make1(create_projection_path(root, relation, child, columns));
  path->custom_private = list_make4(expressions, fields_of(spec), clauses,
                                    makeInteger(std::min<double>(loaded, PG_INT32_MAX)));
  path->methods = &path_methods;

  // add_path() frees a path that another beats, so the child must be out of its sight. The node
  // does all that the child did, unless that had an order.
  relation->pathlist = list_delete_ptr(relation->pathlist, child);
  add_path(relation, &path->path);
}

}  // namespace

void add_nearest_scan_path(PlannerInfo* root, RelOptInfo* relation, const RangeTblEntry* entry) {
  // A parent leaves this to its partitions.
  if (!may_be_correlated(root) || entry->inh || IS_DUMMY_REL(relation) ||
      !bms_is_empty(relation->lateral_relids)) {
    return;
  }
  List* const conditions = conditions_of_node(root, relation);
  std::optional<NearestSpec> spec = recognise_nearest(root, relation, conditions);
  if (!spec || has_effects(root, relation)) return;
  if (IS_OTHER_REL(relation)) {
    const RelOptInfo* whole =
        find_base_rel(root, bms_singleton_member(relation->top_parent_relids));
    spec->memory_share = std::min(relation->rows / std::max(whole->rows, 1.0), 1.0);
  }

  const bool is_table = entry->rtekind == RTE_RELATION && relation->fdwroutine == nullptr;
  Path* child = is_table ? create_seqscan_path(root, relation, nullptr, 0) : nullptr;
  for (Path* path : each<Path>(relation->pathlist)) {
    if (path->param_info == nullptr && can_feed_node(path) &&
        (child == nullptr || compare_path_costs(path, child, TOTAL_COST) <= 0)) {
      child = path;
    }
  }
  if (child != nullptr) add_path_above(root, relation, child, *spec, conditions);
}

void add_nearest_join_path(PlannerInfo* root, RelOptInfo* joined) {
  // A condition that varies would stay inside the join, which would then have to run each time.
  if (!may_be_correlated(root) || !IS_JOIN_REL(joined) || IS_DUMMY_REL(joined) ||
      joined->cheapest_total_path->param_info != nullptr || may_vary(root->parse->jointree)) {
    return;
  }
  const std::optional<NearestSpec> spec = recognise_nearest(root, joined, NIL);
  if (!spec || has_effects(root, joined)) return;
  add_path_above(root, joined, joined->cheapest_total_path, *spec, NIL);
  set_cheapest(joined);
}

}  // namespace editdist
