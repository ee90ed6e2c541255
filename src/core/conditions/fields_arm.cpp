#include "core/conditions/fields_arm.h"

#include <algorithm>

#include "core/conditions/bounds.h"
#include "core/conditions/variant.h"
#include "core/distance/distance.h"

namespace editdist {
namespace {

// Names have a few hundred shapes.
constexpr std::size_t most_remembered_shapes = 4096;

// Any character will do. A rare one keeps characters from moving between fields for nothing.
constexpr std::uint8_t separator = 0x1f;

}  // namespace

Metric metric_of_concatenation(std::span<const Metric> metrics) {
  if (metrics.empty()) return Metric::levenshtein;
  if (std::ranges::count(metrics, metrics.front()) == std::ssize(metrics)) return metrics.front();
  const Metric loosest =
      std::ranges::max(metrics, {}, [](Metric metric) { return traits_of(metric).swaps; });
  return transposes(loosest) ? loosest : Metric::levenshtein;
}

FieldsArm::FieldsArm(const ArmSetting& setting, const Encoding& encoding)
    : encoding_(&encoding),
      formula_(setting.formula, setting.parameters),
      metrics_(setting.metrics.begin(), setting.metrics.end()),
      metric_(metric_of_concatenation(metrics_)),
      row_parameters_{formula_.row_parameters(outer_side), formula_.row_parameters(inner_side)},
      reads_lengths_(formula_.reads(Operation::length) || formula_.reads(Operation::score)) {}

Length FieldsArm::bound_of(Side side, const RowValues& row) {
  const Variant variant(row, row_parameters_[side]);
  Shape shape{side, static_cast<Length>(variant.bits())};
  const std::span<Length> lengths = std::span(shape).subspan(2, metrics_.size());
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    lengths[i] = reads_lengths_ ? encoding_->length(row.strings[i]) : FieldInputs::longest_string;
  }
  if (const auto known = bounds_.find(shape); known != bounds_.end()) return known->second;

  FormulaInputs inputs;
  inputs.row_parameters[side] = variant.parameters();
  const Length bound = FieldBounds(formula_, inputs).must_fail(side, lengths.front())
                           ? unbounded
                           : total_bound(formula_, inputs, side, lengths, metrics_);
  if (bounds_.size() == most_remembered_shapes) bounds_.clear();
  return bounds_[shape] = bound;
}

std::optional<RowKey> FieldsArm::key_of(Side side, const RowValues& row) {
  if (metrics_.empty()) return RowKey{};
  const Length bound = row.is_null ? -1 : bound_of(side, row);
  if (bound < 0) return std::nullopt;

  std::size_t size = 0;
  for (const Bytes field : row.strings) size += field.size() + 1;
  // Each field may be nearly as long as the longest string.
  if (size > FieldInputs::longest_string) return RowKey{.variant = Arms::matches_anything};
  resize_empty(text_, size);
  std::uint8_t* end = text_.data();
  for (const Bytes field : row.strings) {
    end = std::ranges::copy(field, end).out;
    *end++ = separator;
  }
  return RowKey{.text = {text_.data(), size - 1}, .variant = static_cast<std::uint64_t>(bound)};
}

LengthRange FieldsArm::partner_lengths(const RowClass& outer) {
  const auto bound = static_cast<Length>(outer.variant);
  return {outer.length - bound, outer.length + bound};
}

std::optional<Pairing> FieldsArm::pairing(const RowClass& outer, const RowClass& inner) {
  const auto k = static_cast<Length>(std::min(outer.variant, inner.variant));
  // Under hamming, even the greatest bound leaves out the strings of other lengths.
  const Metric metric = k == unbounded ? Metric::levenshtein : metric_;
  PairBound bound = pair_bound(outer.length, inner.length, Threshold::of_bound(k, metric));
  bound.exact = false;
  return as_pairing(bound);
}

}  // namespace editdist
