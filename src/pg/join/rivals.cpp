#include "pg/join/rivals.h"

#include <algorithm>

#include "pg/conditions/implied.h"

extern "C" {
#include "optimizer/paths.h"
#include "parser/parsetree.h"
}

namespace editdist {
namespace {

// A loop over a side that cannot have more rows than this is linear.
constexpr int few_rows = 4;

// A lookup for each outer row that costs more than this share of a whole scan is no great help. The
// usual one follows `a.id < b.id` in the primary key.
constexpr double useful_lookup_share = 0.5;

bool is_surely_small(PlannerInfo* root, RelOptInfo* relation) {
  if (relation->reloptkind != RELOPT_BASEREL) return false;
  const RangeTblEntry* entry = planner_rt_fetch(relation->relid, root);
  switch (entry->rtekind) {
    case RTE_RESULT:
      return true;
    case RTE_VALUES:
      return list_length(entry->values_lists) <= few_rows;
    case RTE_RELATION:
      return relation_has_unique_index_for(root, relation, NIL, NIL, NIL);
    default:
      return false;
  }
}

JoinPath* as_join_of(Path* path, const JoinInputs& join) {
  if (!IsA(path, NestPath) && !IsA(path, HashPath) && !IsA(path, MergePath)) return nullptr;
  auto* joining = reinterpret_cast<JoinPath*>(path);
  const bool has_these_inputs =
      joining->outerjoinpath->parent == join.outer && joining->innerjoinpath->parent == join.inner;
  return has_these_inputs ? joining : nullptr;
}

bool compares_all_pairs(Path* path, const JoinInputs& join) {
  const JoinPath* loop = IsA(path, NestPath) ? as_join_of(path, join) : nullptr;
  if (loop == nullptr) return false;
  Path* inner = loop->innerjoinpath;
  if (!bms_overlap(PATH_REQ_OUTER(inner),
                   bms_union(join.outer->relids, join.outer->top_parent_relids))) {
    return true;
  }
  if (IsA(inner, MemoizePath)) inner = castNode(MemoizePath, inner)->subpath;
  const Path* scan = join.inner->cheapest_total_path;
  return compat::disabled_nodes(inner) >= compat::disabled_nodes(scan) &&
         inner->total_cost > useful_lookup_share * scan->total_cost;
}

}  // namespace

bool remove_all_pairs_loops(const JoinInputs& join, Relids required) {
  if (is_surely_small(join.root, join.outer) || is_surely_small(join.root, join.inner)) {
    return false;
  }
  bool has_removed = false;
  for (List** paths : {&join.joined->pathlist, &join.joined->partial_pathlist}) {
    for (int i = list_length(*paths) - 1; i >= 0; --i) {
      Path* const path = item<Path>(*paths, i);
      if (compares_all_pairs(path, join) && bms_is_subset(required, PATH_REQ_OUTER(path))) {
        *paths = list_delete_nth_cell(*paths, i);
        has_removed = true;
      }
    }
  }
  return has_removed;
}

void add_implied_filters(const JoinInputs& join) {
  List* paths = NIL;
  for (List* all : {join.joined->pathlist, join.joined->partial_pathlist}) {
    for (Path* path : each<Path>(all)) {
      // A semi join may come here again, with one input made unique.
      JoinPath* const joining = as_join_of(path, join);
      const JoinType type =
          join.type == JOIN_UNIQUE_OUTER || join.type == JOIN_UNIQUE_INNER ? JOIN_INNER : join.type;
      if (joining != nullptr && joining->jointype == type) paths = lappend(paths, joining);
    }
  }
  if (paths == NIL) return;
  for (const RestrictInfo* clause : each<RestrictInfo>(join.extra->restrictlist)) {
    RestrictInfo* const implied = implied_clause(join.root, clause, nullptr);
    if (implied == nullptr) continue;
    for (JoinPath* path : each<JoinPath>(paths)) {
      path->joinrestrictinfo = with_implied(path->joinrestrictinfo, clause, implied);
    }
  }
}

}  // namespace editdist
