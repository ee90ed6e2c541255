// The operator class gin_editdist_ops, which serves `value ~= query`.
#pragma once

#include "pg/server.h"

namespace editdist {

// Takes the parsed options of an index column, or null for the defaults.
int max_distance_in(const bytea* options);

extern "C" {
// The planner knows the class by this address.
PGDLLEXPORT Datum editdist_gin_extract_query(PG_FUNCTION_ARGS);
}

}  // namespace editdist
