// Reads from a correlated subquery what a search for best matches could do for it.
#pragma once

#include <optional>

#include "pg/nearest/spec.h"

namespace editdist {

// For a table or partition with these conditions, or for the join of all the subquery's tables.
// Empty unless the rows are limited by their order, or bounded by a condition.
std::optional<NearestSpec> recognise_nearest(PlannerInfo* root, RelOptInfo* relation,
                                             List* conditions);

}  // namespace editdist
