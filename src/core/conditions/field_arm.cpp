#include "core/conditions/field_arm.h"

#include "core/conditions/bounds.h"
#include "core/distance/distance.h"

namespace editdist {

FormulaInputs with_strings(FormulaInputs inputs, std::array<std::optional<Length>, 2> lengths) {
  FieldInputs& field = inputs.fields.front();
  field.distance.may_be_null = field.score.may_be_null = false;
  for (const Side side : both_sides) {
    field.lengths[side] =
        Interval::between(static_cast<double>(lengths[side].value_or(0)),
                          static_cast<double>(lengths[side].value_or(FieldInputs::longest_string)));
  }
  return inputs;
}

FieldArm::FieldArm(Measure measure, const ArmSetting& setting)
    : measure_(measure),
      formula_(setting.formula, setting.parameters),
      row_parameters_{formula_.row_parameters(outer_side), formula_.row_parameters(inner_side)},
      admits_null_(FieldBounds(formula_, {}).admits_null()) {
  for (const Term& term : setting.formula) {
    if (term.operation == Operation::length) reads_length_[term.operands[1]] = true;
  }
}

bool FieldArm::is_uniform() const {
  return !admits_null_ && std::ranges::none_of(both_sides, [&](Side side) {
    return row_parameters_[side] > 0 || reads_length_[side];
  });
}

std::optional<RowKey> FieldArm::null_key(Side side, const RowValues& row) const {
  if (!admits_null_) return std::nullopt;
  return RowKey{.variant = Variant(row, row_parameters_[side]).bits()};
}

RowKey FieldArm::string_key(Side side, const RowValues& row, std::uint16_t detail) const {
  return {.text = row.strings.front(),
          .variant = Variant(row, row_parameters_[side], detail).bits()};
}

Pairing FieldArm::every_pair(bool exact) { return {{.k = unbounded}, exact}; }

LengthRange FieldArm::partner_lengths(const RowClass& /*outer*/) { return {0, unbounded}; }

std::optional<Pairing> FieldArm::pairing(const RowClass& outer, const RowClass& inner) {
  const Variant a = Variant::of(outer);
  const Variant b = Variant::of(inner);
  const FormulaInputs inputs{.row_parameters = {a.parameters(), b.parameters()}};
  return a.is_null() || b.is_null() ? pair_nulls(inputs) : pair_strings(outer, inner, inputs);
}

std::optional<Pairing> FieldArm::pair_nulls(const FormulaInputs& inputs) {
  if (!FieldBounds(formula_, inputs).admits_null()) return std::nullopt;
  return every_pair(false);
}

}  // namespace editdist
