// The family of the similarities that are not scaled from one edit distance.
#include "pg/functions/scores.h"

#include "pg/conditions/translator.h"
#include "pg/expressions.h"
#include "pg/functions/distance.h"

namespace editdist {
namespace {

std::optional<Measure> measure_of(PGFunction function) {
  if (function == editdist_jaro) return Measure::jaro;
  if (function == editdist_jaro_winkler) return Measure::jaro_winkler;
  if (function == editdist_word_similarity) return Measure::words;
  return std::nullopt;
}

std::optional<Field> field_of(const Call& call) {
  const std::optional<Measure> measure = measure_of(call.implementation);
  if (!measure) return std::nullopt;
  // Every field has a metric, though these measures ignore it.
  return Field{
      *measure, {call.argument(0), call.argument(1)}, metric_constant(Metric::levenshtein)};
}

Term::Number translate(const Call& /*call*/, const FieldTerms& field, Translator& /*translator*/) {
  return field.score;
}

}  // namespace

const Family score_family = {field_of, translate};

}  // namespace editdist
