#include "pg/join/path.h"

#include <algorithm>

#include "pg/expressions.h"
#include "pg/join/clauses.h"
#include "pg/join/cost.h"
#include "pg/join/node.h"
#include "pg/join/plan.h"

extern "C" {
#include "optimizer/appendinfo.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
}

namespace editdist {
namespace {

// A path's custom_private is a list of these, all of which expression mutators can copy.
enum PathField { clauses_field, driver_field, type_field, inner_is_partial_field };

int int_field(const CustomPath* path, PathField field) {
  return DatumGetInt32(item<Const>(path->custom_private, field)->constvalue);
}

Plan* make_plan(PlannerInfo* root, RelOptInfo* joined, CustomPath* path, List* target_list,
                List* /*clauses*/, List* children) {
  List* clauses = item<List>(path->custom_private, clauses_field);
  const JoinShape shape{static_cast<JoinType>(int_field(path, type_field)),
                        item<Path>(path->custom_paths, outer_side)->parent->relids,
                        item<Path>(path->custom_paths, inner_side)->parent->relids, joined->relids};
  JoinClauses sorted = sort_join_clauses(
      root, clauses, item<RestrictInfo>(clauses, int_field(path, driver_field)), shape);
  sorted.spec.inner_is_partial = int_field(path, inner_is_partial_field) != 0;
  return make_join_plan(root, path, sorted, target_list, children);
}

// For a join that is parameterised by a partitioned table, inside a partitionwise join.
List* reparameterise(PlannerInfo* root, List* fields, RelOptInfo* partition) {
  return as<List>(compat::translate_to_partition(root, as_node(fields), partition));
}

const CustomPathMethods path_methods = {join_node_name, make_plan, reparameterise};

// The server's get_parallel_divisor(), which it does not export.
double effective_processes(int workers) {
  if (workers == 0) return 1;
  return workers + (parallel_leader_participation ? std::max(1 - 0.3 * workers, 0.0) : 0);
}

class PathMaker {
 public:
  PathMaker(PlannerInfo* root, RelOptInfo* joined, const JoinShape& shape, JoinPathExtraData* extra)
      : root_(root), joined_(joined), shape_(shape), extra_(extra) {}

  // Chooses the most selective threshold predicate. Returns false if there is none.
  bool choose_driver() {
    int position = 0;
    for (RestrictInfo* clause : each<RestrictInfo>(extra_->restrictlist)) {
      if (can_drive(root_, clause, shape_)) {
        const Selectivity share = selectivity(list_make1(clause));
        if (driver_ < 0 || share < driver_selectivity_) {
          driver_ = position;
          driver_selectivity_ = share;
        }
      }
      ++position;
    }
    return driver_ >= 0;
  }

  void add_serial(Path* outer, Path* inner) {
    if (outer == nullptr || inner == nullptr) return;
    // Neither child can wait for a row of the other.
    if (bms_overlap(PATH_REQ_OUTER(outer), identity_of(inner->parent)) ||
        bms_overlap(PATH_REQ_OUTER(inner), identity_of(outer->parent))) {
      return;
    }
    const Relids required = bms_union(PATH_REQ_OUTER(outer), PATH_REQ_OUTER(inner));
    if (!bms_is_empty(required) && !compat::join_may_require(required, extra_)) return;

    List* clauses = extra_->restrictlist;
    ParamPathInfo* parameters =
        get_joinrel_parampathinfo(root_, joined_, outer, inner, extra_->sjinfo, required, &clauses);
    add_path(joined_,
             wrap_for_row_identity(root_, make(outer, inner, clauses, parameters, 0, false)));
  }

  void add_partial(Path* outer, Path* inner, bool inner_is_partial) {
    if (inner == nullptr || inner->param_info != nullptr) return;
    const int workers =
        std::max(outer->parallel_workers, inner_is_partial ? inner->parallel_workers : 0);
    add_partial_path(joined_,
                     make(outer, inner, extra_->restrictlist, nullptr, workers, inner_is_partial));
  }

 private:
  // Paths name a partition by its partitioned table.
  static Relids identity_of(const RelOptInfo* relation) {
    return bms_union(relation->relids, relation->top_parent_relids);
  }

  // As a share of all pairs, whatever the type of the join.
  Selectivity selectivity(List* clauses) const {
    SpecialJoinInfo inner_join{};
    inner_join.type = T_SpecialJoinInfo;
    inner_join.min_lefthand = inner_join.syn_lefthand = shape_.outer;
    inner_join.min_righthand = inner_join.syn_righthand = shape_.inner;
    inner_join.jointype = JOIN_INNER;
    return clauselist_selectivity(root_, clauses, 0, JOIN_INNER, &inner_join);
  }

  Path* make(Path* outer, Path* inner, List* clauses, ParamPathInfo* parameters, int workers,
             bool inner_is_partial) const {
    // Parameterisation may have put more clauses in front.
    RestrictInfo* driver = item<RestrictInfo>(extra_->restrictlist, driver_);
    const int driver_position = driver_ + list_length(clauses) - list_length(extra_->restrictlist);
    Assert(list_nth(clauses, driver_position) == driver);

    CustomPath* custom = makeNode(CustomPath);
    custom->flags = compat::supports_projection;
    custom->custom_paths = list_make2(outer, inner);
    custom->custom_private = list_make4(clauses, int_constant(driver_position),
                                        int_constant(shape_.type), int_constant(inner_is_partial));
    custom->methods = &path_methods;

    Path* path = &custom->path;
    path->pathtype = T_CustomScan;
    path->parent = joined_;
    path->pathtarget = joined_->reltarget;
    path->param_info = parameters;
    path->parallel_aware = workers > 0;
    path->parallel_safe =
        joined_->consider_parallel && outer->parallel_safe && inner->parallel_safe;
    path->parallel_workers = workers;
    const double processes = effective_processes(workers);
    path->rows = clamp_row_est((parameters ? parameters->ppi_rows : joined_->rows) / processes);
    compat::inherit_disabled_nodes(path, outer, inner);

    JoinClauses sorted = sort_join_clauses(root_, clauses, driver, shape_);
    sorted.spec.inner_is_partial = inner_is_partial;
    cost_join(root_, sorted,
              {outer, inner, driver_selectivity_, selectivity(sorted.equalities), processes}, path);
    return path;
  }

  PlannerInfo* root_;
  RelOptInfo* joined_;
  JoinShape shape_;
  JoinPathExtraData* extra_;
  int driver_ = -1;
  Selectivity driver_selectivity_ = 1;
};

}  // namespace

void add_join_paths(PlannerInfo* root, RelOptInfo* joined, RelOptInfo* outer, RelOptInfo* inner,
                    JoinType type, JoinPathExtraData* extra) {
  // The planner also offers each right join as a left join, and each join with a deduplicated
  // input as a semi join. It allows no full join without an equality.
  if (type != JOIN_INNER && type != JOIN_LEFT && type != JOIN_SEMI && type != JOIN_ANTI) return;

  PathMaker maker(root, joined, {type, outer->relids, inner->relids, joined->relids}, extra);
  if (!maker.choose_driver()) return;
  maker.add_serial(outer->cheapest_total_path, inner->cheapest_total_path);

  if (joined->consider_parallel && outer->partial_pathlist != NIL &&
      bms_is_empty(joined->lateral_relids)) {
    Path* partial_outer = item<Path>(outer->partial_pathlist, 0);
    maker.add_partial(partial_outer, get_cheapest_parallel_safe_total_inner(inner->pathlist),
                      false);
    if (inner->partial_pathlist != NIL) {
      maker.add_partial(partial_outer, item<Path>(inner->partial_pathlist, 0), true);
    }
  }
}

}  // namespace editdist
