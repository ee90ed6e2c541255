#include "core/conditions/search_arm.h"

#include "core/conditions/bounds.h"
#include "core/distance/distance.h"

namespace editdist {
namespace {

// A ragged class has no length. So where the formula reads it, as in `length(pattern) / 5`, each
// row works out its own bound, and keeps that as the detail of its variant. 0 stands for none.
std::uint16_t detail_of(const SearchBound& bound) {
  return bound.k < INT16_MAX ? 2 * (bound.k + 1) + bound.exact : 0;
}

SearchBound own_bound(const Variant& variant) {
  if (variant.detail() == 0) return {unbounded, false};
  return {variant.detail() / 2 - 1, variant.detail() % 2 != 0};
}

}  // namespace

SearchBound search_bound(FormulaEvaluator& formula, FormulaInputs inputs) {
  const auto outcome = [&](const Interval& distance) {
    inputs.fields.front().distance = distance;
    return formula.evaluate(inputs);
  };
  const auto within = [&](Length low, Length high) {
    return outcome(Interval::between(static_cast<double>(low), static_cast<double>(high)));
  };
  const Interval any = outcome(Interval::between(0, HUGE_VAL));
  if (any.must_fail() || outcome(Interval::exactly(HUGE_VAL)).may_be_true()) {
    return {unbounded, any.must_be_true()};
  }
  const Length k = greatest_passing(
      0, unbounded - 1, [&](Length low, Length high) { return within(low, high).may_be_true(); });
  return {k, k < 0 || within(0, k).must_be_true()};
}

SearchArm::SearchArm(Measure measure, const ArmSetting& setting, const Encoding& encoding)
    : FieldArm(measure, setting), encoding_(&encoding) {
  if (setting.metrics.empty()) return;
  metric_ = setting.metrics.front();
  is_exact_ =
      is_uniform() && is_searchable(*metric_) && search_bound(formula(), with_strings({})).exact;
}

std::optional<RowKey> SearchArm::key_of(Side side, const RowValues& row) {
  if (row.is_null) return null_key(side, row);
  SearchBound own{unbounded, false};
  if (reads_length(side)) {
    FormulaInputs inputs;
    std::copy_n(row.parameters.begin(), row_parameters(side), inputs.row_parameters[side].begin());
    std::array<std::optional<Length>, 2> lengths;
    lengths[side] = encoding_->length(row.strings.front());
    own = search_bound(formula(), with_strings(inputs, lengths));
  }
  RowKey key = string_key(side, row, detail_of(own));
  key.ragged = true;
  return key;
}

std::optional<Pairing> SearchArm::pair_strings(const RowClass& outer, const RowClass& inner,
                                               const FormulaInputs& inputs) {
  SearchBound bound = search_bound(formula(), with_strings(inputs));
  std::optional<Metric> metric = metric_;
  for (const Variant& variant : {Variant::of(outer), Variant::of(inner)}) {
    const SearchBound own = own_bound(variant);
    if (!bound.exact && (own.exact || own.k < bound.k)) bound = own;
    if (!metric) metric = variant.metric();
  }
  if (!metric) return pair_nulls(inputs);
  if (bound.k < 0) return std::nullopt;
  // The clause raises the error.
  if (!is_searchable(*metric)) return every_pair(false);
  if (bound.k == unbounded) return every_pair(bound.exact);
  return Pairing{{measure(), *metric, bound.k}, bound.exact};
}

}  // namespace editdist
