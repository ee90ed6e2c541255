// editdist_weighted, with plain costs and with a cost document.
#include "pg/functions/weighted.h"

#include "core/align/weighted.h"
#include "pg/datums.h"
#include "pg/functions/aligning.h"

extern "C" {
#include "utils/float.h"
}

namespace editdist {
namespace {

double checked_cost(double cost, const char* name) {
  if (cost >= 0) return cost;
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("%s must be a non-negative number, not %s", name, float8out_internal(cost)),
          errhint("A cost of Infinity forbids the edit."));
}

// costs_of() runs inside run_core(), where costs may be constructed.
template <class CostsOf>
double weigh_arguments(FunctionCallInfo fcinfo, CostsOf costs_of) {
  const Bytes a = checked_string(PG_GETARG_DATUM(0), "a");
  const Bytes b = checked_string(PG_GETARG_DATUM(1), "b");
  auto& site = site_of<AligningSite>(fcinfo);
  return checked_sum(run_core([&] {
    return with_characters(a, b, site.encoding, [&](auto source, auto target) {
      return weighted_distance(source, target, costs_of(), site.workspace);
    });
  }));
}

}  // namespace

EDITDIST_FUNCTION(editdist_weighted) {
  const PlainCosts plain{checked_cost(PG_GETARG_FLOAT8(2), "insert_cost"),
                         checked_cost(PG_GETARG_FLOAT8(3), "delete_cost"),
                         checked_cost(PG_GETARG_FLOAT8(4), "substitute_cost"),
                         checked_cost(PG_GETARG_FLOAT8(5), "transpose_cost")};
  PG_RETURN_FLOAT8(weigh_arguments(fcinfo, [&] { return Costs(plain); }));
}

EDITDIST_FUNCTION(editdist_weighted_by_document) {
  const Costs& costs = site_of<AligningSite>(fcinfo).cost_cache.costs_of(PG_GETARG_DATUM(2));
  PG_RETURN_FLOAT8(weigh_arguments(fcinfo, [&]() -> const Costs& { return costs; }));
}

}  // namespace editdist
