// An arm that puts a floor under the score of one field.
//
// For two classes, the formula gives the least score that can pass. That is the floor of their
// pairs, and it is exact if every greater score must pass.
#pragma once

#include <functional>
#include <map>
#include <utility>

#include "core/conditions/field_arm.h"

namespace editdist {

struct ScoreFloor {
  // Above 1 if no pair passes. 0 if any may, or would raise an error, which the caller's own test
  // of the pair must then raise.
  double least;
  bool exact;
};

// Of the first field, whose inputs come from with_strings().
ScoreFloor score_floor(FormulaEvaluator& formula, FormulaInputs inputs);

class ScoreArm final : public FieldArm {
 public:
  ScoreArm(Measure measure, const ArmSetting& setting);

  std::optional<RowKey> key_of(Side side, const RowValues& row) override;
  bool files_sides_alike() const override {
    return row_parameters(outer_side) == row_parameters(inner_side);
  }
  bool is_exact() const override { return is_exact_; }

 private:
  using Variants = std::pair<std::uint64_t, std::uint64_t>;

  std::optional<Pairing> pair_strings(const RowClass& outer, const RowClass& inner,
                                      const FormulaInputs& inputs) override;
  ScoreFloor floor_of(const RowClass& outer, const RowClass& inner, const FormulaInputs& inputs);

  bool is_exact_;
  // While the lengths have no say.
  std::map<Variants, ScoreFloor, std::less<>, Allocator<std::pair<const Variants, ScoreFloor>>>
      floors_;
};

}  // namespace editdist
