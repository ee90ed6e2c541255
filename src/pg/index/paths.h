// Puts the calls that a relation's clauses imply beside them, as filters and as index conditions.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// Call once the server has made the relation's own paths.
void add_implied_clauses(PlannerInfo* root, RelOptInfo* relation, const RangeTblEntry* entry);

}  // namespace editdist
