// What changes from one run of a correlated subquery to the next.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// Does the query, or one inside it, read a column of a query around it?
bool may_be_correlated(const PlannerInfo* root);

// Does it read a parameter that the executor sets, or a subquery, which might?
bool may_vary(const void* expression);

// Reads no row of the subquery, and can be evaluated once for each run.
bool is_fixed_for_run(PlannerInfo* root, const void* expression);

// Reads rows, and has the same value for a row in every run.
bool is_fixed_for_row(PlannerInfo* root, const void* expression);

// Might two runs with the same parameters differ, or do anything besides returning rows?
bool has_effects(PlannerInfo* root, const RelOptInfo* relation);

// 0 if the queries around it have not been estimated yet.
double expected_runs(const PlannerInfo* root);

}  // namespace editdist
