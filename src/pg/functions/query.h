// The type editdist_query: a string, a bound and a metric.
#pragma once

#include "core/metric.h"
#include "core/text.h"
#include "pg/server.h"

namespace editdist {

struct ThresholdQuery {
  Bytes pattern;
  Length bound;
  Metric metric;
};

// Detoasts into the current memory context if it must; the pattern points into the value.
ThresholdQuery read_query(Datum value);

Datum make_query(const ThresholdQuery& query);

}  // namespace editdist
