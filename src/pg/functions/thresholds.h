// SQL functions that the planner calls to turn one form of a threshold into another. They exist
// because the threshold may be a parameter or a column; users need not know them.
#pragma once

#include "pg/functions/query.h"

namespace editdist {

// The tightest query that every string at least this similar to the pattern matches.
ThresholdQuery similarity_query(Bytes pattern, double min_similarity, Metric metric);

extern "C" {
// From the number in a comparison such as `editdist(a, b) < 2.5`, and whether the comparison is
// strict, the argument for editdist_within() or editdist_similar(). NULL if no pair can pass.
PGDLLEXPORT Datum editdist_bound_from_float(PG_FUNCTION_ARGS);
PGDLLEXPORT Datum editdist_bound_from_numeric(PG_FUNCTION_ARGS);
PGDLLEXPORT Datum editdist_min_similarity(PG_FUNCTION_ARGS);

// From the two numbers in `editdist_bounded(a, b, k) <= bound`, the bound on the distance.
PGDLLEXPORT Datum editdist_effective_bound(PG_FUNCTION_ARGS);

// similarity_query() in SQL.
PGDLLEXPORT Datum editdist_similarity_query(PG_FUNCTION_ARGS);

// The range of the lengths of the strings that match an editdist_query.
PGDLLEXPORT Datum editdist_min_length(PG_FUNCTION_ARGS);
PGDLLEXPORT Datum editdist_max_length(PG_FUNCTION_ARGS);
}

}  // namespace editdist
