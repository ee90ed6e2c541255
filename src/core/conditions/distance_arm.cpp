#include "core/conditions/distance_arm.h"

#include "core/conditions/bounds.h"
#include "core/conditions/variant.h"
#include "core/distance/distance.h"

namespace editdist {
namespace {

Interval length_of(const RowClass& row_class) {
  return Variant::of(row_class).is_null()
             ? Interval::null()
             : Interval::exactly(static_cast<double>(row_class.length));
}

}  // namespace

DistanceArm::DistanceArm(const ArmSetting& setting)
    : formula_(setting.formula, setting.parameters),
      row_parameters_{formula_.row_parameters(outer_side), formula_.row_parameters(inner_side)},
      admits_null_(FieldBounds(formula_, {}).admits_null()) {
  if (setting.metrics.empty()) return;
  metric_ = setting.metrics.front();
  threshold_ = FieldBounds(formula_, {}).as_threshold(*metric_);
}

std::optional<RowKey> DistanceArm::key_of(Side side, const RowValues& row) {
  if (row.is_null && !admits_null_) return std::nullopt;
  return RowKey{.text = row.is_null ? Bytes() : row.strings.front(),
                .variant = threshold_ ? 0 : Variant(row, row_parameters_[side]).bits()};
}

void DistanceArm::note_inner(const RowClass& inner) {
  const Variant variant = Variant::of(inner);
  has_null_inner_ |= variant.is_null();
  if (const std::optional<Metric> metric = variant.metric()) {
    inner_metrics_[static_cast<int>(*metric)] = true;
  }
  std::ranges::transform(inner_parameters_, variant.parameters(), inner_parameters_.begin(), hull);
}

LengthRange DistanceArm::partner_lengths(const RowClass& outer) {
  const auto within = [&](Length reach) {
    return LengthRange{has_null_inner_ ? 0 : outer.length - reach, outer.length + reach};
  };
  if (threshold_) return within(length_reach(outer.length, *threshold_));

  const Variant variant = Variant::of(outer);
  if (variant.is_null() || (admits_null_ && !metric_)) return within(unbounded);
  FieldBounds bounds(formula_, {.row_parameters = {variant.parameters(), inner_parameters_}});
  Length reach = 0;
  for (const Metric metric : all_metrics) {
    if (metric != metric_ && metric != variant.metric() &&
        !inner_metrics_[static_cast<int>(metric)]) {
      continue;
    }
    reach = std::max(reach, bounds.around(outer_side, outer.length, metric));
    if (bounds.must_fail(outer_side, outer.length)) return within(unbounded);
  }
  return within(reach);
}

std::optional<Pairing> DistanceArm::pairing(const RowClass& outer, const RowClass& inner) {
  if (threshold_) return as_pairing(pair_bound(outer.length, inner.length, *threshold_));

  const Variant a = Variant::of(outer);
  const Variant b = Variant::of(inner);
  FieldBounds bounds(formula_, {.row_parameters = {a.parameters(), b.parameters()}});
  const std::optional<Metric> metric = metric_ ? metric_ : a.metric() ? a.metric() : b.metric();
  if (metric && !a.is_null() && !b.is_null()) {
    return as_pairing(bounds.between(outer.length, inner.length, *metric));
  }
  const bool may_pass = bounds.admits_null(length_of(outer), length_of(inner));
  return as_pairing({.k = may_pass ? unbounded : -1, .exact = false});
}

}  // namespace editdist
