// What the arms have in common that bound one field, and to which lengths are no guide.
#pragma once

#include <array>
#include <optional>

#include "core/conditions/arm.h"
#include "core/conditions/variant.h"

namespace editdist {

// Says that the strings of the first field are not NULL, and gives any lengths that are known.
FormulaInputs with_strings(FormulaInputs inputs, std::array<std::optional<Length>, 2> lengths = {});

class FieldArm : public Arm {
 public:
  LengthRange partner_lengths(const RowClass& outer) final;
  std::optional<Pairing> pairing(const RowClass& outer, const RowClass& inner) final;

 protected:
  FieldArm(Measure measure, const ArmSetting& setting);
  ~FieldArm() = default;

  // The pairing of two classes whose strings are not NULL. `inputs` has their parameters.
  virtual std::optional<Pairing> pair_strings(const RowClass& outer, const RowClass& inner,
                                              const FormulaInputs& inputs) = 0;

  static Pairing every_pair(bool exact);
  // For two classes of which the call is NULL.
  std::optional<Pairing> pair_nulls(const FormulaInputs& inputs);

  Measure measure() const { return measure_; }
  FormulaEvaluator& formula() { return formula_; }
  std::size_t row_parameters(Side side) const { return row_parameters_[side]; }
  bool reads_length(Side side) const { return reads_length_[side]; }
  // Does the formula come to the same for all rows, and reject those with a NULL?
  bool is_uniform() const;

  // For a row with a NULL, and for any other.
  std::optional<RowKey> null_key(Side side, const RowValues& row) const;
  RowKey string_key(Side side, const RowValues& row, std::uint16_t detail = 0) const;

 private:
  Measure measure_;
  FormulaEvaluator formula_;
  std::array<std::size_t, 2> row_parameters_;
  std::array<bool, 2> reads_length_{};
  bool admits_null_;
};

}  // namespace editdist
