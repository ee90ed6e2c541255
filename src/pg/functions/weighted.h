// The two forms of editdist_weighted. The planner knows them by these addresses.
#pragma once

#include "pg/server.h"

namespace editdist {

extern "C" {
PGDLLEXPORT Datum editdist_weighted(PG_FUNCTION_ARGS);              // a, b, four costs
PGDLLEXPORT Datum editdist_weighted_by_document(PG_FUNCTION_ARGS);  // a, b, costs
}

}  // namespace editdist
