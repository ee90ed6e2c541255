// What an editdist_query is likely to be when the plan runs.
//
// Each function returns the one query if it is known, and otherwise a few that stand for equal
// shares of the calls: patterns from the statistics of the column that they come from, and common
// choices for the rest. A query that is NULL or invalid gives none.
#pragma once

#include <span>

#include "pg/functions/query.h"
#include "pg/nodes.h"

namespace editdist {

// Of which nothing is known.
std::span<ThresholdQuery> likely_queries();

std::span<ThresholdQuery> likely_queries(PlannerInfo* root, Expr* query);

std::span<ThresholdQuery> likely_queries(PlannerInfo* root, Expr* pattern, Expr* k, Expr* metric);

}  // namespace editdist
