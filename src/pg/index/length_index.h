// Lets a btree on length(column) serve threshold predicates and editdist_length_filter().
//
// Strings within k differ in length by at most k, so the range of lengths loses no row. The
// predicate itself stays as a filter.
#pragma once

#include "pg/nodes.h"

namespace editdist {

void add_length_index_paths(PlannerInfo* root, RelOptInfo* table, const RangeTblEntry* entry);

}  // namespace editdist
