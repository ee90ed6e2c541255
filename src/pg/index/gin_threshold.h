// The operator class gin_editdist_ops, which serves `value ~= query`.
#pragma once

#include "pg/nodes.h"

namespace editdist {

int max_distance_of(const IndexOptInfo* index, int column);

extern "C" {
// The planner knows the class by this address.
PGDLLEXPORT Datum editdist_gin_extract_query(PG_FUNCTION_ARGS);
}

}  // namespace editdist
