// Turns a chosen path of the join node into its plan.
#pragma once

#include "pg/join/spec.h"

namespace editdist {

Plan* make_join_plan(PlannerInfo* root, const CustomPath* path, JoinSpec spec, List* target_list,
                     List* children);

// Returns the path, or a wrapper that it needs to pass row identities up to UPDATE or DELETE.
Path* wrap_for_row_identity(PlannerInfo* root, Path* path);

}  // namespace editdist
