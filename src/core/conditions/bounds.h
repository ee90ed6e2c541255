// Finds the greatest distance, or the least score, at which a formula can be true.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/conditions/formula.h"
#include "core/conditions/threshold.h"

namespace editdist {

// The greatest n in low .. high for which may_pass(n, n), or -1. may_pass(a, b) is true if that
// holds for any n in a .. b. A search that takes too long settles for a greater n.
template <class Test>
Length greatest_passing(Length low, Length high, Test may_pass) {
  // A share of the length, such as 1 - d / n >= 0.1, takes a few hundred.
  int trials = 2000;
  const auto search = [&](const auto& self, Length first, Length last) -> Length {
    if (first > last || !may_pass(first, last)) return -1;
    if (first == last || --trials < 0) return last;
    // The answer is usually small, and a ratio is sharp only over a narrow range of magnitudes.
    const auto middle = static_cast<Length>(std::sqrt((first + 1.0) * (last + 1.0))) - 1;
    const Length found = self(self, std::clamp(middle, first, last - 1) + 1, last);
    return found >= 0 ? found : self(self, first, std::clamp(middle, first, last - 1));
  };
  return search(search, low, high);
}

using Lengths = std::array<LengthRange, 2>;

FieldInputs field_inputs(const Lengths& lengths, const Interval& distance, const Interval& score);
// Under hamming.
FieldInputs infinitely_apart(const Lengths& lengths);
// For strings that are `low` to `high` apart. Empty if their lengths rule that out.
std::optional<FieldInputs> near_inputs(Lengths lengths, Length low, Length high, Metric metric);

// What one field of a formula admits, given `inputs` for the rest of it.
class FieldBounds {
 public:
  FieldBounds(FormulaEvaluator& formula, const FormulaInputs& inputs, std::size_t field = 0)
      : formula_(formula), inputs_(inputs), field_(inputs_.fields[field]) {}

  // For strings of these lengths. The bound is unbounded if every pair may pass, or would raise an
  // error, which the caller's own test of the pair must then raise.
  PairBound between(Length outer, Length inner, Metric metric);

  // For a string of this length and any other that is not NULL. -1 if none passes, and unbounded
  // if any distance may.
  Length around(Side side, Length length, Metric metric);

  // Does a string of this length make the formula raise an error, whatever the other?
  bool must_fail(Side side, Length length);

  // The least score that may pass, whatever the distance. Above 1 if there is none.
  double least_score();

  // Can it be true if a string or the metric is NULL? The length of a NULL is NULL.
  bool admits_null(const Interval& outer_length = FieldInputs::any_length(),
                   const Interval& inner_length = FieldInputs::any_length());

  // The threshold that is the same as the formula for all lengths, if there is one.
  std::optional<Threshold> as_threshold(Metric metric);

 private:
  Interval evaluate(const FieldInputs& field) {
    field_ = field;
    return formula_.evaluate(inputs_);
  }

  FormulaEvaluator& formula_;
  FormulaInputs inputs_;
  FieldInputs& field_;
};

}  // namespace editdist
