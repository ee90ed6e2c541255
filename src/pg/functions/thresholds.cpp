// As in the server's comparisons, NaN is greater than every number.
#include "pg/functions/thresholds.h"

#include <algorithm>
#include <cmath>

#include "core/conditions/threshold.h"
#include "pg/datums.h"
#include "pg/functions/arguments.h"
#include "pg/functions/query.h"

extern "C" {
#include "utils/builtins.h"
}

namespace editdist {
namespace {

Datum bound_below(FunctionCallInfo fcinfo, double limit) {
  const double bound = PG_GETARG_BOOL(1) ? std::ceil(limit) - 1 : std::floor(limit);
  if (bound < 0) PG_RETURN_NULL();
  PG_RETURN_INT32(bound < PG_INT32_MAX ? static_cast<int32>(bound) : PG_INT32_MAX);
}

// `direction` is -1 for the shortest match and 1 for the longest.
Datum extreme_length(Datum value, int direction) {
  const ThresholdQuery query = read_query(value);
  const Length reach = length_slack(query.bound, query.metric);
  return Int32GetDatum(
      std::clamp<Length>(length_of(query.pattern) + direction * reach, 0, PG_INT32_MAX));
}

}  // namespace

EDITDIST_FUNCTION(editdist_bound_from_float) { return bound_below(fcinfo, PG_GETARG_FLOAT8(0)); }

EDITDIST_FUNCTION(editdist_bound_from_numeric) {
  // Round first: as a float8, 1.99999999999999999999 would be 2.
  const Datum whole =
      DirectFunctionCall1(PG_GETARG_BOOL(1) ? numeric_ceil : numeric_floor, PG_GETARG_DATUM(0));
  return bound_below(fcinfo,
                     DatumGetFloat8(DirectFunctionCall1(numeric_float8_no_overflow, whole)));
}

EDITDIST_FUNCTION(editdist_min_similarity) {
  const double limit = PG_GETARG_FLOAT8(0);
  const double least = PG_GETARG_BOOL(1) ? std::nextafter(limit, HUGE_VAL) : limit;
  if (!(least <= 1)) PG_RETURN_NULL();
  PG_RETURN_FLOAT8(std::max(least, 0.0));
}

EDITDIST_FUNCTION(editdist_effective_bound) {
  const int32 bound = PG_GETARG_INT32(0);
  PG_RETURN_INT32(bound > checked_bound(PG_GETARG_INT32(1)) ? PG_INT32_MAX : bound);
}

ThresholdQuery similarity_query(Bytes pattern, double min_similarity, Metric metric) {
  const PairBound bound = loosest_bound(length_of(pattern), min_similarity, metric);
  return {pattern, std::min<Length>(bound.k, PG_INT32_MAX), bound.metric};
}

EDITDIST_FUNCTION(editdist_similarity_query) {
  const double least = checked_similarity(PG_GETARG_FLOAT8(1));
  const Metric metric = checked_metric(PG_GETARG_DATUM(2));
  return make_query(similarity_query(bytes_of(PG_GETARG_DATUM(0)), least, metric));
}

EDITDIST_FUNCTION(editdist_min_length) { return extreme_length(PG_GETARG_DATUM(0), -1); }

EDITDIST_FUNCTION(editdist_max_length) { return extreme_length(PG_GETARG_DATUM(0), 1); }

}  // namespace editdist
