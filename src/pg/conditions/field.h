// The pairs of strings that a condition compares, and the families of functions that compare them.
#pragma once

#include <optional>

#include "core/conditions/formula.h"
#include "core/pair_test.h"
#include "pg/catalog.h"

namespace editdist {

class Translator;

struct Field {
  Measure measure = Measure::distance;
  // By side, once Sides::orient() has accepted the field. Each is a text, or an editdist_query that
  // is then also the metric.
  std::array<Expr*, 2> strings{};
  Expr* metric = nullptr;
};

// The terms of a formula that stand for one field.
struct FieldTerms {
  Term::Number distance;
  Term::Number score;
};

struct Family {
  // Empty if the call is of another family.
  std::optional<Field> (*field_of)(const Call& call);
  // The value of the call. The term must have the call's type.
  Term::Number (*translate)(const Call& call, const FieldTerms& field, Translator& translator);
};

// Each has a file of its own.
extern const Family distance_family;
extern const Family weighted_family;
extern const Family score_family;
extern const Family search_family;

// For the families with a bound: `distance <= k`, which raises an error for a negative k.
Term::Number is_within(Translator& translator, Term::Number distance, Term::Number k);
// These take a call whose arguments are a string and an editdist_query.
Field field_of_query(Measure measure, const Call& call);
Term::Number bound_of_query(Translator& translator, const Call& call);

struct MeasureCall {
  Call call;
  const Family* family;
  Field field;
};

std::optional<MeasureCall> as_measure_call(const void* node);

// Quick where the answer is no, as it is for nearly every clause that the hooks see.
bool mentions_measure(const void* node);

// Do both stand for the same distance and score?
bool is_same_field(const Field& a, const Field& b);

// The argument of length() or one of its synonyms; otherwise null.
Expr* measured_string(const void* node);

// How the relations of a statement fall on the two sides of a field.
struct Sides {
  enum class Purpose {
    join,      // A string from each side.
    lookup,    // A string from the outer side, whose other columns are unknown, and one from none.
    estimate,  // Any two strings, and no sides.
  };
  // What an expression reads. Other relations are parameters, and the same for a whole scan.
  enum class Place { neither, outer, inner, both };

  PlannerInfo* root;
  Purpose purpose;
  std::array<Relids, 2> relations{};

  Place place_of(Relids read) const;
  Place place_of(const void* node) const;
  // The one side that it reads, if there is one.
  std::optional<Side> side_of(const void* node) const;

  // Puts the strings in the order of the sides. Empty if the field does not suit the purpose.
  std::optional<Field> orient(Field field) const;
};

}  // namespace editdist
