// The operator class gin_editdist_search_ops, which serves `haystack @~ query`.
#pragma once

#include "pg/server.h"

namespace editdist {

inline constexpr int16 contains_strategy = 1;

extern "C" {
// The planner knows the class by this address.
PGDLLEXPORT Datum editdist_gin_search_extract_query(PG_FUNCTION_ARGS);
}

}  // namespace editdist
