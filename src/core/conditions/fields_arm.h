// An arm that caps the edit distances of several fields, or of none.
//
// The edits that turn each field into its counterpart also turn the concatenation of the fields
// into theirs. So distances of at most i and j imply at most i + j between the concatenations,
// which is far more selective than either. A row's variant is the greatest such sum that it can
// have with any other row.
#pragma once

#include <array>
#include <map>
#include <optional>

#include "core/conditions/arm.h"

namespace editdist {

// The cheapest metric to test that allows every edit of these.
Metric metric_of_concatenation(std::span<const Metric> metrics);

// The formula must not be true where a string is NULL.
class FieldsArm final : public Arm {
 public:
  FieldsArm(const ArmSetting& setting, const Encoding& encoding);

  std::optional<RowKey> key_of(Side side, const RowValues& row) override;

  // Only if all rows have one bound.
  bool files_sides_alike() const override {
    return !reads_lengths_ && row_parameters_[outer_side] == 0 && row_parameters_[inner_side] == 0;
  }
  LengthRange partner_lengths(const RowClass& outer) override;
  std::optional<Pairing> pairing(const RowClass& outer, const RowClass& inner) override;

 private:
  // All that a row's bound depends on: its side, its variant in a DistanceArm, and its lengths.
  using Shape = std::array<Length, 2 + most_fields>;

  Length bound_of(Side side, const RowValues& row);

  const Encoding* encoding_;
  FormulaEvaluator formula_;
  Vector<Metric> metrics_;
  Metric metric_;
  std::array<std::size_t, 2> row_parameters_;
  bool reads_lengths_;
  std::map<Shape, Length, std::less<>, Allocator<std::pair<const Shape, Length>>> bounds_;
  Buffer<std::uint8_t> text_;
};

}  // namespace editdist
