// The family of the distances with costs.
//
// The cheapest script has at least as many edits as the shortest, and none costs less than the
// cheapest edit. So a cap on the cost is a cap on the plain distance, unless an edit is free.
#include "pg/functions/weighted.h"

#include <cmath>

#include "pg/conditions/translator.h"
#include "pg/expressions.h"
#include "pg/functions/levenshtein.h"

namespace editdist {
namespace {

using Number = Term::Number;

constexpr int first_cost = 2;

// How many of the arguments are the costs of a kind of edit. A document holds them all.
std::optional<int> cost_arguments(PGFunction function) {
  if (function == editdist_weighted) return 4;
  if (function == editdist_weighted_by_document) return 0;
  if (function == editdist_levenshtein_with_costs ||
      function == editdist_levenshtein_less_equal_with_costs) {
    return 3;
  }
  return std::nullopt;
}

bool may_transpose(const Call& call) {
  if (call.implementation == editdist_weighted_by_document) return true;
  if (call.implementation != editdist_weighted) return false;
  const auto* cost = as<Const>(call.argument(first_cost + 3));
  return cost == nullptr || cost->constisnull || DatumGetFloat8(cost->constvalue) != HUGE_VAL;
}

std::optional<Field> field_of(const Call& call) {
  if (!cost_arguments(call.implementation)) return std::nullopt;
  return Field{Measure::distance,
               {call.argument(0), call.argument(1)},
               metric_constant(may_transpose(call) ? Metric::osa : Metric::levenshtein)};
}

Number cheapest_edit(const Call& call, Translator& translator) {
  const int costs = cost_arguments(call.implementation).value_or(0);
  if (costs == 0) return translator.parameter(call.argument(first_cost));
  Number cheapest = translator.number(HUGE_VAL);
  for (int i = 0; i < costs; ++i) {
    const Number cost = translator.translate(call.argument(first_cost + i));
    const Number is_valid = translator.at_most(translator.number(0), cost);
    cheapest = translator.apply(Operation::require,
                                {is_valid, translator.apply(Operation::least, {cheapest, cost})});
  }
  return cheapest;
}

Number translate(const Call& call, const FieldTerms& field, Translator& translator) {
  const bool is_whole = cost_arguments(call.implementation) == 3;
  const Number total =
      translator.apply(Operation::total_cost, {field.distance, cheapest_edit(call, translator)},
                       is_whole ? NumberType::int4 : NumberType::float8);
  if (call.implementation != editdist_levenshtein_less_equal_with_costs) return total;
  return translator.saturated_unless_negative(total,
                                              translator.translate(call.argument(first_cost + 3)));
}

}  // namespace

const Family weighted_family = {field_of, translate};

}  // namespace editdist
