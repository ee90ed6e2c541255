#include "core/conditions/score_arm.h"

#include "core/conditions/bounds.h"
#include "core/distance/scorer.h"

namespace editdist {
namespace {

// Parameters on both sides can make more pairs of variants than are worth keeping.
constexpr std::size_t most_kept_floors = 4096;

}  // namespace

ScoreFloor score_floor(FormulaEvaluator& formula, FormulaInputs inputs) {
  if (formula.evaluate(inputs).must_fail()) return {0, false};
  const double least = FieldBounds(formula, inputs).least_score();
  if (least > 1) return {least, true};
  inputs.fields.front().score = Interval::between(least, 1);
  return {least, formula.evaluate(inputs).must_be_true()};
}

ScoreArm::ScoreArm(Measure measure, const ArmSetting& setting)
    : FieldArm(measure, setting),
      is_exact_(is_uniform() && can_score_everything(measure) &&
                score_floor(formula(), with_strings({})).exact) {}

std::optional<RowKey> ScoreArm::key_of(Side side, const RowValues& row) {
  if (row.is_null) return null_key(side, row);
  // The clause raises the error, if a pair gets that far.
  if (!can_score(measure(), row.strings.front())) return RowKey{.variant = Arms::matches_anything};
  return string_key(side, row);
}

ScoreFloor ScoreArm::floor_of(const RowClass& outer, const RowClass& inner,
                              const FormulaInputs& inputs) {
  if (reads_length(outer_side) || reads_length(inner_side)) {
    return score_floor(formula(), with_strings(inputs, {outer.length, inner.length}));
  }
  const Variants variants(outer.variant, inner.variant);
  if (const auto known = floors_.find(variants); known != floors_.end()) return known->second;
  if (floors_.size() == most_kept_floors) floors_.clear();
  return floors_.emplace(variants, score_floor(formula(), with_strings(inputs))).first->second;
}

std::optional<Pairing> ScoreArm::pair_strings(const RowClass& outer, const RowClass& inner,
                                              const FormulaInputs& inputs) {
  const ScoreFloor floor = floor_of(outer, inner, inputs);
  if (floor.least == 0) return every_pair(floor.exact);
  if (floor.least > greatest_score(measure(), outer.length, inner.length)) return std::nullopt;
  return Pairing{{.measure = measure(), .least_score = floor.least}, floor.exact};
}

}  // namespace editdist
