// Rewrites comparisons such as `editdist(a, b) <= k` as calls of editdist_within() or
// editdist_similar(). The server asks an extension for estimates and index conditions only about
// such calls, and they stop at the bound where the comparison would compute the whole distance.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// Call while the table's RelOptInfo is being built.
void rewrite_for_table(PlannerInfo* root, RelOptInfo* table);

// Call before the join search, for the joins that involve no table.
void rewrite_join_clauses(PlannerInfo* root);

}  // namespace editdist
