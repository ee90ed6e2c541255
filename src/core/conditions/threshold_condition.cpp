#include "core/conditions/threshold_condition.h"

#include <bit>

#include "core/distance/distance.h"

namespace editdist {
namespace {

using Kind = Threshold::Kind;

// The value of a coarse threshold has so few digits that the low half of its double is 0.
struct Packed {
  Kind kind;
  Metric metric;
  bool exact;
  bool is_fixed;
  std::uint32_t high_half;
};

}  // namespace

std::uint64_t ThresholdCondition::variant_of(const Threshold& threshold) const {
  if (threshold == fixed_) return std::bit_cast<std::uint64_t>(Packed{{}, {}, false, true, 0});
  const Threshold coarse = coarsened(threshold);
  // A coarse bound is one less than a number with few digits.
  const double value = coarse.value + (coarse.kind == Kind::bound);
  return std::bit_cast<std::uint64_t>(
      Packed{coarse.kind, coarse.metric, coarse.exact, false,
             static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(value) >> 32)});
}

Operand ThresholdCondition::operand_of(const RowClass& row_class) const {
  const auto packed = std::bit_cast<Packed>(row_class.variant);
  if (packed.is_fixed) return {row_class.length, fixed_};
  const double value = std::bit_cast<double>(std::uint64_t{packed.high_half} << 32);
  return {row_class.length,
          {packed.kind, packed.metric, packed.exact, value - (packed.kind == Kind::bound)}};
}

LengthRange ThresholdCondition::partner_lengths(const RowClass& outer) {
  const Threshold own = operand_of(outer).threshold;
  const Threshold& threshold = own.kind == Kind::other_side ? fixed_ : own;
  const Length reach =
      threshold.kind == Kind::other_side ? unbounded : length_reach(outer.length, threshold);
  return {outer.length - reach, outer.length + reach};
}

std::optional<Pairing> ThresholdCondition::pairing(const RowClass& outer, const RowClass& inner) {
  const PairBound bound = pair_bound(operand_of(outer), operand_of(inner));
  if (bound.k < 0) return std::nullopt;
  return Pairing{{Measure::distance, bound.metric, bound.k}, bound.exact};
}

}  // namespace editdist
