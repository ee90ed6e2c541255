#include "pg/functions/levenshtein.h"

#include <algorithm>
#include <cstdlib>

#include "core/align/weighted.h"
#include "core/distance/distance.h"
#include "pg/datums.h"

namespace editdist {
namespace {

struct IntegerCosts {
  int64 insert;
  int64 remove;
  int64 substitute;
};

struct LevenshteinSite {
  explicit LevenshteinSite(const Encoding& encoding) : comparer(encoding) {}

  Comparer comparer;
  Workspace workspace;
};

int64 checked_integer_cost(int32 cost, const char* name) {
  if (cost >= 0) return cost;
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("%s must be between 0 and %d, not %d", name, PG_INT32_MAX, cost));
}

IntegerCosts costs_from(FunctionCallInfo fcinfo) {
  return {checked_integer_cost(PG_GETARG_INT32(2), "insert_cost"),
          checked_integer_cost(PG_GETARG_INT32(3), "delete_cost"),
          checked_integer_cost(PG_GETARG_INT32(4), "substitute_cost")};
}

// Returns min(least cost, bound + 1), for bound < 2^31.
//
// Every script pays for the gap between the lengths. Its other edits are substitutions, and pairs
// of an insertion and a deletion. If a pair costs two substitutions, each of those edits costs the
// same on average, so Levenshtein's distance counts them; if at most one, indel's does.
int64 bounded_cost(Bytes a, Bytes b, const IntegerCosts& costs, int64 bound,
                   LevenshteinSite& site) {
  const Encoding& encoding = site.comparer.encoding();
  const Length growth = encoding.length(b) - encoding.length(a);
  const Length gap = std::abs(growth);
  const int64 gap_cost = gap * (growth > 0 ? costs.insert : costs.remove);
  if (gap_cost > bound) return bound + 1;

  const int64 pair = costs.insert + costs.remove;
  const int64 cheapest_two = std::min(pair, 2 * costs.substitute);
  if (cheapest_two == 0) return gap_cost;

  const Metric metric = pair <= costs.substitute ? Metric::indel : Metric::levenshtein;
  const Length most_edits = std::min(gap + 2 * (bound - gap_cost) / cheapest_two, unbounded);
  const Length edits = site.comparer.bounded_distance(a, b, most_edits, metric);
  if (edits > most_edits) return bound + 1;
  if (edits == gap || metric == Metric::indel || pair == 2 * costs.substitute) {
    return gap_cost + (edits - gap) * cheapest_two / 2;
  }

  // Sums of integers are exact up to 2^53, far above the bound.
  const Costs weights({static_cast<double>(costs.insert), static_cast<double>(costs.remove),
                       static_cast<double>(costs.substitute)});
  const std::optional<double> cost = with_characters(a, b, encoding, [&](auto source, auto target) {
    return weighted_distance(source, target, weights, site.workspace);
  });
  return static_cast<int64>(std::min(cost.value_or(forbidden), static_cast<double>(bound + 1)));
}

// measure(a, b, bound, site) runs inside run_core(), and returns min(distance, bound + 1).
template <class Measure>
Datum measure_arguments(FunctionCallInfo fcinfo, int32 max_d, Measure measure) {
  const Bytes a = bytes_of(PG_GETARG_DATUM(0));
  const Bytes b = bytes_of(PG_GETARG_DATUM(1));
  auto& site = site_of<LevenshteinSite>(fcinfo);
  const int64 bound = max_d < 0 ? PG_INT32_MAX : max_d;
  const int64 distance = run_core([&] { return measure(a, b, bound, site); });
  if (distance <= PG_INT32_MAX) PG_RETURN_INT32(distance);
  ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
          errmsg("Levenshtein distance is out of range for type integer"),
          errhint("Scale the costs down, or use editdist_weighted."));
}

Datum with_unit_costs(FunctionCallInfo fcinfo, int32 max_d) {
  return measure_arguments(fcinfo, max_d, [](Bytes a, Bytes b, int64 bound, auto& site) {
    return site.comparer.bounded_distance(a, b, bound, Metric::levenshtein);
  });
}

Datum with_given_costs(FunctionCallInfo fcinfo, int32 max_d) {
  const IntegerCosts costs = costs_from(fcinfo);
  return measure_arguments(fcinfo, max_d, [&](Bytes a, Bytes b, int64 bound, auto& site) {
    return bounded_cost(a, b, costs, bound, site);
  });
}

constexpr int32 no_max_d = -1;

}  // namespace

EDITDIST_FUNCTION(editdist_levenshtein) { return with_unit_costs(fcinfo, no_max_d); }

EDITDIST_FUNCTION(editdist_levenshtein_with_costs) { return with_given_costs(fcinfo, no_max_d); }

EDITDIST_FUNCTION(editdist_levenshtein_less_equal) {
  return with_unit_costs(fcinfo, PG_GETARG_INT32(2));
}

EDITDIST_FUNCTION(editdist_levenshtein_less_equal_with_costs) {
  return with_given_costs(fcinfo, PG_GETARG_INT32(5));
}

}  // namespace editdist
