// Reads from one condition of a correlated subquery how it narrows a lookup.
//
// Each function returns false, and leaves the lookup alone, if the condition is of another kind or
// is about other strings than those that the lookup has.
#pragma once

#include "pg/nearest/spec.h"

namespace editdist {

// A threshold predicate.
bool take_bound(PlannerInfo* root, Expr* condition, RowLookup& lookup);
// `score >= floor`, however it is turned.
bool take_floor(PlannerInfo* root, Expr* condition, RowLookup& lookup);
// A pattern in a text, of which either is the row's. For a lookup without a key.
bool take_search(PlannerInfo* root, Expr* condition, RowLookup& lookup);
// Like a hash join, the node evaluates both sides whatever the other conditions say.
bool take_equality(PlannerInfo* root, Expr* condition, RowLookup& lookup);
// A condition on the row alone, or on the run alone, as an equality with true.
bool take_one_sided(PlannerInfo* root, Expr* condition, RowLookup& lookup);

}  // namespace editdist
