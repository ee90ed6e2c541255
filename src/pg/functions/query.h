// The type editdist_query: a string, a bound and a metric.
#pragma once

#include "core/query.h"
#include "pg/server.h"

namespace editdist {

// Detoasts into the current memory context if it must; the pattern points into the value.
ThresholdQuery read_query(Datum value);

Datum make_query(const ThresholdQuery& query);

}  // namespace editdist
