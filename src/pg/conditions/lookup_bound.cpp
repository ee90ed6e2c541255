#include "pg/conditions/lookup_bound.h"

#include <algorithm>

#include "core/conditions/bounds.h"
#include "core/distance/distance.h"
#include "pg/conditions/numbers.h"
#include "pg/conditions/translator.h"
#include "pg/datums.h"
#include "pg/functions/arguments.h"
#include "pg/functions/query.h"

extern "C" {
#include "catalog/pg_type.h"
}

namespace editdist {
namespace {

enum Argument { formula_argument, metric_argument, pattern_argument, first_parameter };

// As a filter, the function gets the same arguments for every row of a scan.
struct LookupSite {
  explicit LookupSite(const Encoding& /*encoding*/) {}

  std::span<NumberReader> readers;
  Buffer<std::uint8_t> formula;
  Vector<Interval> parameters;
  Length length = -1;
  Metric metric = Metric::levenshtein;
  PairBound bound;
};

std::span<NumberReader> make_readers(FunctionCallInfo fcinfo) {
  if (get_fn_expr_argtype(fcinfo->flinfo, pattern_argument) != TEXTOID) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("the first of the inputs must be a pattern of type text"));
  }
  MemoryContext previous = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
  const std::span<NumberReader> readers =
      allocate_array<NumberReader>(PG_NARGS() - first_parameter);
  for (int i = first_parameter; i < PG_NARGS(); ++i) {
    new (&readers[i - first_parameter]) NumberReader(get_fn_expr_argtype(fcinfo->flinfo, i));
  }
  MemoryContextSwitchTo(previous);
  return readers;
}

}  // namespace

PairBound lookup_bound(Formula formula, std::span<const Interval> parameters, Length length,
                       Metric metric) {
  const Length k = run_core([&] {
    FormulaEvaluator evaluator(formula, parameters);
    FieldBounds bounds(evaluator, {});
    // The clause itself must raise the error, so it must get the rows.
    return bounds.must_fail(inner_side, length) ? unbounded
                                                : bounds.around(inner_side, length, metric);
  });
  if (k == unbounded) return {Metric::levenshtein, PG_INT32_MAX};
  return {metric, std::max<Length>(k, 0)};
}

EDITDIST_FUNCTION(editdist_internal_query) {
  auto& site = site_of<LookupSite>(fcinfo);
  if (site.readers.data() == nullptr) site.readers = make_readers(fcinfo);
  for (const Argument argument : {formula_argument, metric_argument, pattern_argument}) {
    if (PG_ARGISNULL(argument)) PG_RETURN_NULL();
  }
  const Bytes formula = bytes_of(PG_GETARG_DATUM(formula_argument));
  const Metric metric = checked_metric(PG_GETARG_DATUM(metric_argument));
  const Bytes pattern = bytes_of(PG_GETARG_DATUM(pattern_argument));
  const Length length = length_of(pattern);
  const std::span<Interval> parameters = allocate_array<Interval>(site.readers.size());
  for (int i = 0; i < std::ssize(parameters); ++i) {
    parameters[i] = site.readers[i].read(PG_GETARG_DATUM(first_parameter + i),
                                         PG_ARGISNULL(first_parameter + i));
  }

  if (length != site.length || metric != site.metric ||
      !std::ranges::equal(formula, site.formula) ||
      !std::ranges::equal(parameters, site.parameters)) {
    site.length = -1;
    site.bound =
        lookup_bound(read_formula(PG_GETARG_DATUM(formula_argument)), parameters, length, metric);
    run_core([&] {
      site.formula.assign(formula.begin(), formula.end());
      site.parameters.assign(parameters.begin(), parameters.end());
    });
    site.metric = metric;
    site.length = length;
  }
  return make_query({pattern, site.bound.k, site.bound.metric});
}

}  // namespace editdist
