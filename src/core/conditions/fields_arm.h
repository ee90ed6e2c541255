// An arm that caps the edit distances of several fields, or of none.
//
// The edits that turn each field into its counterpart also turn the concatenation of the fields
// into theirs. So distances of at most i and j imply at most i + j between the concatenations,
// which is far more selective than either.
#pragma once

#include <array>
#include <optional>

#include "core/conditions/arm.h"
#include "core/conditions/total_bound.h"

namespace editdist {

// The cheapest metric to test that allows every edit of these.
Metric metric_of_concatenation(std::span<const Metric> metrics);

class FieldsArm final : public Arm {
 public:
  FieldsArm(const ArmSetting& setting, const Encoding& encoding);

  std::optional<RowKey> key_of(Side side, const RowValues& row) override;

  bool files_sides_alike() const override { return row_parameters_ == decltype(row_parameters_){}; }
  void note_inner(const RowClass& inner) override;
  LengthRange partner_lengths(const RowClass& outer) override;
  std::optional<Pairing> pairing(const RowClass& outer, const RowClass& inner) override;

 private:
  // Enters the lengths that the fields of the class can have.
  void set_lengths(Side side, const RowClass& row_class);

  const Encoding* encoding_;
  FormulaEvaluator formula_;
  Vector<FieldShape> shapes_;
  Metric metric_;
  std::array<std::size_t, 2> row_parameters_;
  bool reads_lengths_;
  bool admits_null_ = false;
  std::optional<Length> bound_;     // If it is the same for all rows.
  RowParameters inner_parameters_;  // Over all inner classes.
  Buffer<std::uint8_t> text_;
};

}  // namespace editdist
