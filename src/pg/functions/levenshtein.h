// The functions of editdist_levenshtein. The planner knows them by these addresses.
//
// Costs are those of an insertion, a deletion and a substitution. A result above max_d is given as
// max_d + 1, and a negative max_d is no bound. A result that no int can hold is an error.
#pragma once

#include "pg/server.h"

namespace editdist {

extern "C" {
PGDLLEXPORT Datum editdist_levenshtein(PG_FUNCTION_ARGS);             // a, b
PGDLLEXPORT Datum editdist_levenshtein_with_costs(PG_FUNCTION_ARGS);  // a, b, three costs
PGDLLEXPORT Datum editdist_levenshtein_less_equal(PG_FUNCTION_ARGS);  // a, b, max_d
// a, b, three costs, max_d
PGDLLEXPORT Datum editdist_levenshtein_less_equal_with_costs(PG_FUNCTION_ARGS);
}

}  // namespace editdist
