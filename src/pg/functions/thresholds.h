// Turn the number in a comparison such as `editdist(a, b) < 2.5` into an argument for
// editdist_within() or editdist_similar(). Each takes that number and whether the comparison is
// strict, and gives NULL if no pair can pass it. The planner calls them; users need not.
#pragma once

#include "pg/server.h"

namespace editdist {

extern "C" {
PGDLLEXPORT Datum editdist_bound_from_float(PG_FUNCTION_ARGS);
PGDLLEXPORT Datum editdist_bound_from_numeric(PG_FUNCTION_ARGS);
PGDLLEXPORT Datum editdist_min_similarity(PG_FUNCTION_ARGS);
}

}  // namespace editdist
