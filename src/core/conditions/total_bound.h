// Finds the greatest sum of the distances of several fields at which a formula can be true.
#pragma once

#include <array>
#include <span>

#include "core/conditions/formula.h"
#include "core/join/condition.h"

namespace editdist {

// What is known of a field, neither of whose strings is NULL.
struct FieldShape {
  static constexpr LengthRange any_length = {0, FieldInputs::longest_string};

  Metric metric = Metric::levenshtein;
  std::array<LengthRange, 2> lengths = {any_length, any_length};
};

// -1 if no pair passes. Unbounded if any distance may, or if every pair would raise an error.
Length total_bound(FormulaEvaluator& formula, const FormulaInputs& inputs,
                   std::span<const FieldShape> shapes);

// The same for strings that all have this length.
Length total_bound(FormulaEvaluator& formula, const FormulaInputs& inputs,
                   std::span<const Metric> metrics, Length length);

}  // namespace editdist
