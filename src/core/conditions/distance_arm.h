// An arm that caps the edit distance of one field.
//
// For two classes, the formula gives the greatest distance that can pass. That is the bound of
// their pairs, and it is exact if every smaller distance must pass.
#pragma once

#include <array>
#include <optional>

#include "core/conditions/arm.h"
#include "core/conditions/threshold.h"

namespace editdist {

class DistanceArm final : public Arm {
 public:
  explicit DistanceArm(const ArmSetting& setting);

  std::optional<RowKey> key_of(Side side, const RowValues& row) override;
  bool is_exact() const override { return threshold_.has_value(); }

  bool files_sides_alike() const override {
    return row_parameters_[outer_side] == row_parameters_[inner_side];
  }
  void note_inner(const RowClass& inner) override;
  LengthRange partner_lengths(const RowClass& outer) override;
  std::optional<Pairing> pairing(const RowClass& outer, const RowClass& inner) override;

 private:
  FormulaEvaluator formula_;
  std::array<std::size_t, 2> row_parameters_;
  std::optional<Metric> metric_;
  std::optional<Threshold> threshold_;  // If the formula is no more than that.
  bool admits_null_;

  // Over all inner classes.
  RowParameters inner_parameters_;
  std::array<bool, all_metrics.size()> inner_metrics_{};
  bool has_null_inner_ = false;
};

}  // namespace editdist
