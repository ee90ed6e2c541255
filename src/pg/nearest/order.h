// Reads from a correlated subquery the order by which it limits its rows.
#pragma once

#include "pg/nearest/spec.h"

namespace editdist {

// Takes the measure of a call that compares a string of each row with one of each run.
bool take_measure(PlannerInfo* root, Expr* expression, RowLookup& lookup);

// Takes an order with a limit, or a best value, for the join of all the subquery's tables.
bool take_limit(PlannerInfo* root, RowLookup& lookup);

// The same for a relation, which must be that join or a partition of the only table.
bool take_limit(PlannerInfo* root, RelOptInfo* relation, RowLookup& lookup);

}  // namespace editdist
