// The bound with which an index serves a formula, once the pattern and the parameters are known.
#pragma once

#include <span>

#include "core/conditions/formula.h"
#include "core/conditions/threshold.h"
#include "pg/server.h"

namespace editdist {

// Every string that passes with a pattern of this length is within the bound, which fits an int.
PairBound lookup_bound(Formula formula, std::span<const Interval> parameters, Length length,
                       Metric metric);

extern "C" {
// That bound as an editdist_query, from: the formula, the metric, the pattern, the parameters.
PGDLLEXPORT Datum editdist_internal_query(PG_FUNCTION_ARGS);
}

}  // namespace editdist
