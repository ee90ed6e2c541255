// The family of the edit distance and of the similarity that is scaled from it.
#include "pg/functions/distance.h"

#include "pg/conditions/predicate.h"
#include "pg/conditions/translator.h"
#include "pg/expressions.h"
#include "pg/functions/levenshtein.h"

namespace editdist {
namespace {

using Number = Term::Number;

std::optional<Field> field_of(const Call& call) {
  const PGFunction function = call.implementation;
  const auto under = [&](Expr* metric) {
    return Field{Measure::distance, {call.argument(0), call.argument(1)}, metric};
  };
  if (function == editdist_distance || function == editdist_similarity) {
    return under(call.argument(2));
  }
  if (function == editdist_bounded || function == editdist_within || function == editdist_similar) {
    return under(call.argument(3));
  }
  if (function == editdist_distance_operator || function == editdist_levenshtein ||
      function == editdist_levenshtein_less_equal) {
    return under(metric_constant(Metric::levenshtein));
  }
  if (function != editdist_matches) return std::nullopt;
  return field_of_query(Measure::distance, call);
}

// Raises an error for a negative k.
Number with_bound(Translator& translator, Number k, Number value) {
  const Number is_valid = translator.at_most(translator.number(0), k);
  return translator.apply(Operation::require, {is_valid, value});
}

Number similar(Translator& translator, Number score, Number least) {
  const Number is_valid =
      translator.apply(Operation::conjunction, {translator.at_most(translator.number(0), least),
                                                translator.at_most(least, translator.number(1))});
  return translator.apply(Operation::require, {is_valid, translator.at_most(least, score)});
}

Number translate(const Call& call, const FieldTerms& field, Translator& translator) {
  const PGFunction function = call.implementation;
  const auto argument = [&] { return translator.translate(call.argument(2)); };
  if (function == editdist_similarity) return field.score;
  if (function == editdist_similar) return similar(translator, field.score, argument());
  if (function == editdist_within) return is_within(translator, field.distance, argument());
  if (function == editdist_matches) {
    return is_within(translator, field.distance, bound_of_query(translator, call));
  }
  if (function == editdist_bounded) {
    const Number k = argument();
    return with_bound(translator, k, translator.saturated(field.distance, k));
  }
  if (function == editdist_levenshtein_less_equal) {
    return translator.saturated_unless_negative(field.distance, argument());
  }
  return translator.apply(Operation::null_if, {field.distance, translator.number(HUGE_VAL)});
}

}  // namespace

Number is_within(Translator& translator, Number distance, Number k) {
  return with_bound(translator, k, translator.at_most(distance, k));
}

Field field_of_query(Measure measure, const Call& call) {
  const Predicate match = predicate_of_match(call);
  return {measure, {match.a, match.b}, match.metric ? match.metric : match.b};
}

Number bound_of_query(Translator& translator, const Call& call) {
  const Predicate match = predicate_of_match(call);
  return match.threshold ? translator.translate(match.threshold) : translator.parameter(match.b);
}

const Family distance_family = {field_of, translate};

}  // namespace editdist
