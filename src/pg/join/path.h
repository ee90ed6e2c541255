// Offers the planner the join node, wherever a threshold predicate joins two relations.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// Has the signature of set_join_pathlist_hook.
void add_join_paths(PlannerInfo* root, RelOptInfo* joined, RelOptInfo* outer, RelOptInfo* inner,
                    JoinType type, JoinPathExtraData* extra);

}  // namespace editdist
