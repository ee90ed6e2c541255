// The family of the searches for a pattern in a haystack. Its distance is that of the nearest
// substring.
#include "pg/functions/search.h"

#include "pg/conditions/translator.h"

namespace editdist {
namespace {

std::optional<Field> field_of(const Call& call) {
  const PGFunction function = call.implementation;
  if (function == editdist_contains_query) return field_of_query(Measure::contains, call);
  if (function != editdist_contains && function != editdist_contains_words) return std::nullopt;
  return Field{function == editdist_contains ? Measure::contains : Measure::contains_words,
               {call.argument(0), call.argument(1)},
               call.argument(3)};
}

Term::Number translate(const Call& call, const FieldTerms& field, Translator& translator) {
  return is_within(translator, field.distance,
                   call.implementation == editdist_contains_query
                       ? bound_of_query(translator, call)
                       : translator.translate(call.argument(2)));
}

}  // namespace

const Family search_family = {field_of, translate};

}  // namespace editdist
