#include "pg/nearest/feed.h"

#include <algorithm>

#include "pg/boundary.h"
#include "pg/conditions/hazards.h"
#include "pg/nearest/correlation.h"

extern "C" {
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/restrictinfo.h"
#include "optimizer/tlist.h"
}

namespace editdist {
namespace {

// A join is planned for the rows that pass all conditions. If fewer pass than this, a run must not
// pay for the others.
constexpr Selectivity least_lifted_selectivity = 0.25;

// The server drops a join's equality if both sides equal a value of the run, so lifting those can
// leave a cross product. No more rows are loaded than so many for each row of the tables.
constexpr double most_loaded_rows_per_row = 4;

// What loading a row costs, in units of cpu_tuple_cost.
constexpr double tuple_costs_per_loaded_row = 5;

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

// Can a join fill the table's columns with NULL, or leave them out?
bool is_nullable(const PlannerInfo* root, const RelOptInfo* table) {
  for (const SpecialJoinInfo* join : each<SpecialJoinInfo>(root->join_info_list)) {
    if (bms_overlap(table->relids, join->syn_righthand) ||
        (join->jointype == JOIN_FULL && bms_overlap(table->relids, join->syn_lefthand))) {
      return true;
    }
  }
  return false;
}

// The join must return the columns that the condition reads.
bool can_lift_above(const RelOptInfo* joined, const RestrictInfo* condition) {
  List* const columns = pull_var_clause(as_node(condition->clause), PVC_INCLUDE_PLACEHOLDERS);
  return can_repeat(condition->clause) && list_difference(columns, joined->reltarget->exprs) == NIL;
}

// What the path would cost if each table returned growth[its number] times as many rows.
Cost grown_cost(const Path* path, std::span<const double> growth) {
  check_stack_depth();
  const auto growth_of = [&](const Path* part) {
    double product = 1;
    for (int i = -1; (i = bms_next_member(part->parent->relids, i)) >= 0;) product *= growth[i];
    return product;
  };
  if (!IsA(path, NestPath) && !IsA(path, HashPath) && !IsA(path, MergePath)) {
    return path->total_cost * (IS_SIMPLE_REL(path->parent) ? 1 : growth_of(path));
  }
  const auto* join = reinterpret_cast<const JoinPath*>(path);
  const Path* outer = join->outerjoinpath;
  const Path* inner = join->innerjoinpath;
  const Cost own = std::max(path->total_cost - outer->total_cost - inner->total_cost, 0.0);
  return own * growth_of(path) + grown_cost(outer, growth) +
         grown_cost(inner, growth) * (IsA(path, NestPath) ? growth_of(outer) : 1);
}

bool join_may_fail(const PlannerInfo* root) {
  for (const EquivalenceClass* equal : each<EquivalenceClass>(root->eq_classes)) {
    if (bms_membership(equal->ec_relids) != BMS_MULTIPLE) continue;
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

void request_varying_columns(PlannerInfo* root, RelOptInfo* table, const RangeTblEntry* entry) {
  if (table->reloptkind != RELOPT_BASEREL || entry->inh || table->fdwroutine != nullptr ||
      entry->rtekind == RTE_SUBQUERY || is_nullable(root, table)) {
    return;
  }
  // A scan of a partial index alone may lack the columns of a condition that it implies.
  for (const IndexOptInfo* index : each<IndexOptInfo>(table->indexlist)) {
    if (index->predOK) return;
  }
  List* const clauses = extract_actual_clauses(varying_conditions(root, table), false);
  for (Node* node : each<Node>(pull_var_clause(as_node(clauses), PVC_INCLUDE_PLACEHOLDERS))) {
    const auto* column = as<Var>(node);
    if (column == nullptr || column->varattno <= 0 ||
        static_cast<Index>(column->varno) != table->relid) {
      continue;
    }
    // 0 stands for the query's result.
    Relids& needed = table->attr_needed[column->varattno - table->min_attr];
    needed = bms_add_member(bms_copy(needed), 0);
    add_new_column_to_pathtarget(table->reltarget, as_expr(copyObjectImpl(column)));
  }
}

std::optional<Feed> join_feed(PlannerInfo* root, RelOptInfo* joined) {
  Path* const path = joined->cheapest_total_path;
  if (path->param_info != nullptr) return std::nullopt;
  List* lifted = NIL;
  Selectivity selectivity = 1;
  double table_rows = 0;
  const std::span<double> growth = allocate_array<double>(root->simple_rel_array_size);
  std::ranges::fill(growth, 1);
  // A subquery's or a foreign table's plan can be made only once.
  bool can_plan_twice = true;
  for (int i = 1; i < root->simple_rel_array_size; ++i) {
    const RelOptInfo* table = root->simple_rel_array[i];
    if (table == nullptr) continue;
    if (table->rtekind == RTE_SUBQUERY || table->fdwroutine != nullptr) can_plan_twice = false;
    if (table->reloptkind != RELOPT_BASEREL) continue;
    List* const own = varying_conditions(root, table);
    for (const RestrictInfo* condition : each<RestrictInfo>(own)) {
      if (is_nullable(root, table) || !can_lift_above(joined, condition)) return std::nullopt;
    }
    const Selectivity passing = clauselist_selectivity(root, own, 0, JOIN_INNER, nullptr);
    growth[i] = 1 / std::max(passing, 1 / std::max(table->tuples, 1.0));
    selectivity /= growth[i];
    table_rows += std::max(table->tuples, table->rows);
    lifted = list_concat(lifted, own);
  }
  // A condition of the join itself might need a lifted one as its guard.
  if (lifted != NIL && join_may_fail(root)) return std::nullopt;
  Feed feed{path, lifted, clamp_row_est(joined->rows / selectivity)};
  if (selectivity >= least_lifted_selectivity) return feed;
  if (!can_plan_twice || feed.rows > most_loaded_rows_per_row * table_rows) return std::nullopt;
  const Cost loading =
      grown_cost(path, growth) + feed.rows * tuple_costs_per_loaded_row * cpu_tuple_cost;
  feed.load_scans = std::max(loading / std::max(path->total_cost, cpu_tuple_cost), 1.0);
  return feed;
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
