#include "pg/join/path.h"

#include <algorithm>

#include "pg/boundary.h"
#include "pg/join/arms.h"
#include "pg/join/clauses.h"
#include "pg/join/node.h"
#include "pg/join/plan.h"
#include "pg/join/self_join.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
}

namespace editdist {
namespace {

// A path's custom_private is the two lists of a PackedSpec.
Plan* make_plan(PlannerInfo* root, RelOptInfo* /*joined*/, CustomPath* path, List* target_list,
                List* /*clauses*/, List* children) {
  const JoinSpec spec =
      unpack({item<List>(path->custom_private, 0), item<List>(path->custom_private, 1)});
  return make_join_plan(root, path, spec, target_list, children);
}

// For a join that is parameterised by a partitioned table, inside a partitionwise join.
List* reparameterise(PlannerInfo* root, List* packed, RelOptInfo* partition) {
  return list_make2(compat::translate_to_partition(root, item<Node>(packed, 0), partition),
                    lsecond(packed));
}

const CustomPathMethods path_methods = {join_node_name, make_plan, reparameterise};

// The server's get_parallel_divisor(), which it does not export.
double effective_processes(int workers) {
  if (workers == 0) return 1;
  return workers + (parallel_leader_participation ? std::max(1 - 0.3 * workers, 0.0) : 0);
}

class PathMaker {
 public:
  explicit PathMaker(const JoinInputs& join)
      : join_(join),
        shape_{join.type,
               {join.root, Sides::Purpose::join, {join.outer->relids, join.inner->relids}},
               join.joined->relids},
        arms_(choose_arms(shape_.sides, matching_conditions(shape_, join.extra->restrictlist),
                          join.outer->rows, join.inner->rows)) {}

  // Null if the node cannot do this join.
  Path* make_serial() const {
    Path* const outer = join_.outer->cheapest_total_path;
    Path* const inner = join_.inner->cheapest_total_path;
    if (arms_ == NIL || outer == nullptr || inner == nullptr) return nullptr;
    // Neither child can wait for a row of the other.
    if (bms_overlap(PATH_REQ_OUTER(outer), identity_of(inner->parent)) ||
        bms_overlap(PATH_REQ_OUTER(inner), identity_of(outer->parent))) {
      return nullptr;
    }
    const Relids required = bms_union(PATH_REQ_OUTER(outer), PATH_REQ_OUTER(inner));
    if (!bms_is_empty(required) && !compat::join_may_require(required, join_.extra)) return nullptr;

    List* clauses = join_.extra->restrictlist;
    ParamPathInfo* parameters = get_joinrel_parampathinfo(join_.root, join_.joined, outer, inner,
                                                          join_.extra->sjinfo, required, &clauses);
    if (parameters != nullptr) {
      parameters = compat::with_applied_clauses(parameters, outer, inner, clauses);
    }
    return wrap_for_row_identity(
        join_.root, make(make_spec(shape_, clauses, arms_), outer, inner, parameters, 0));
  }

  void add_partial_paths() const {
    // No process knows which inner rows the others have matched.
    if (!join_.joined->consider_parallel || join_.outer->partial_pathlist == NIL ||
        !bms_is_empty(join_.joined->lateral_relids) || shape_.type == JOIN_FULL) {
      return;
    }
    JoinSpec spec = make_spec(shape_, join_.extra->restrictlist, arms_);
    add_partial(spec, get_cheapest_parallel_safe_total_inner(join_.inner->pathlist));
    if (join_.inner->partial_pathlist != NIL && !spec.marks_rows()) {
      spec.inner_is_partial = true;
      add_partial(spec, item<Path>(join_.inner->partial_pathlist, 0));
    }
  }

 private:
  // Paths name a partition by its partitioned table.
  static Relids identity_of(const RelOptInfo* relation) {
    return bms_union(relation->relids, relation->top_parent_relids);
  }

  void add_partial(const JoinSpec& spec, Path* inner) const {
    if (inner == nullptr || inner->param_info != nullptr) return;
    Path* const outer = item<Path>(join_.outer->partial_pathlist, 0);
    const int workers =
        std::max(outer->parallel_workers, spec.inner_is_partial ? inner->parallel_workers : 0);
    add_partial_path(join_.joined, make(spec, outer, inner, nullptr, workers));
  }

  Path* make(JoinSpec spec, Path* outer, Path* inner, ParamPathInfo* parameters,
             int workers) const {
    if (workers == 0 || spec.inner_is_partial) {
      Path* const both = path_for_both_inputs(join_.root, spec, outer, inner);
      spec.is_self_join = both != nullptr;
      if (spec.is_self_join) outer = both;
    }
    const PackedSpec packed = pack(spec);
    CustomPath* custom = makeNode(CustomPath);
    custom->flags = compat::supports_projection;
    custom->custom_paths = list_make2(outer, inner);
    custom->custom_private = list_make2(packed.expressions, packed.data);
    custom->methods = &path_methods;

    RelOptInfo* const joined = join_.joined;
    Path* path = &custom->path;
    path->pathtype = T_CustomScan;
    path->parent = joined;
    path->pathtarget = joined->reltarget;
    path->param_info = parameters;
    path->parallel_aware = workers > 0;
    path->parallel_safe = joined->consider_parallel && outer->parallel_safe && inner->parallel_safe;
    path->parallel_workers = workers;
    const double processes = effective_processes(workers);
    path->rows = clamp_row_est((parameters ? parameters->ppi_rows : joined->rows) / processes);
    compat::inherit_disabled_nodes(path, outer, inner);

    const std::span<ArmEstimate> estimates = allocate_array<ArmEstimate>(list_length(arms_));
    for (int i = 0; i < list_length(arms_); ++i) {
      estimates[i] = item<PlannedArm>(arms_, i)->estimate;
    }
    cost_join(join_.root, spec, {outer, inner, estimates, processes}, path);
    return path;
  }

  JoinInputs join_;
  JoinShape shape_;
  List* arms_;
};

JoinInputs reversed(JoinInputs join) {
  std::swap(join.outer, join.inner);
  return join;
}

// Adds the node as `join`, in place of the loops that the server has just made as `tried`.
void offer(const JoinInputs& join, const JoinInputs& tried) {
  const PathMaker maker(join);
  Path* const path = maker.make_serial();
  if (path == nullptr) return;
  const bool had_loops = remove_all_pairs_loops(tried, PATH_REQ_OUTER(path));
  add_path(join.joined, path);
  maker.add_partial_paths();

  // A loop may have displaced the node with its inputs the other way round.
  if (!had_loops || join.type != JOIN_INNER) return;
  const PathMaker other(reversed(join));
  if (Path* const other_path = other.make_serial()) {
    add_path(join.joined, other_path);
    other.add_partial_paths();
  }
}

JoinInputs as_semi_join(JoinInputs join) {
  join.type = JOIN_SEMI;
  return join;
}

}  // namespace

void add_join_paths(const JoinInputs& join) {
  switch (join.type) {
    case JOIN_INNER:
    case JOIN_LEFT:
    case JOIN_FULL:
    case JOIN_SEMI:
    case JOIN_ANTI:
      return offer(join, join);
    // A semi join whose inner input is first made unique. With only a part of its outer input, it
    // cannot be done as a semi join.
    case JOIN_UNIQUE_INNER:
    case JOIN_UNIQUE_OUTER: {
      const JoinInputs semi = as_semi_join(join.type == JOIN_UNIQUE_INNER ? join : reversed(join));
      if (bms_is_subset(join.extra->sjinfo->min_lefthand, semi.outer->relids)) offer(semi, join);
      return;
    }
    // The planner also offers each right join from the left.
    default:
      return;
  }
}

}  // namespace editdist
