// Gives the planner the extension's estimates for clauses about which it does not ask.
//
// To the server, `editdist(a, b) <= 2` is a comparison of integers, and passes a third of the rows.
// It keeps each clause's estimate in the RestrictInfo, so ours go there.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// Call once the relation has its paths, since no earlier hook sees its clauses.
void estimate_scan_rows(PlannerInfo* root, RelOptInfo* relation, const RangeTblEntry* entry);

// Call before adding paths to the join. Also allows for conditions that are correlated.
void estimate_join_rows(PlannerInfo* root, RelOptInfo* joined, RelOptInfo* outer, RelOptInfo* inner,
                        const JoinPathExtraData* extra);

}  // namespace editdist
