// The type editdist_query: a string, a bound and a metric.
#pragma once

#include "core/query.h"
#include "pg/server.h"

namespace editdist {

// Detoasts into the current memory context if it must; the pattern points into the value.
ThresholdQuery read_query(Datum value);

Datum make_query(const ThresholdQuery& query);

extern "C" {
// The planner knows the type by this address.
PGDLLEXPORT Datum editdist_query_in(PG_FUNCTION_ARGS);
}

}  // namespace editdist
