// As in the server's comparisons, NaN is greater than every number.
#include "pg/functions/thresholds.h"

#include <algorithm>
#include <cmath>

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

}  // namespace editdist
