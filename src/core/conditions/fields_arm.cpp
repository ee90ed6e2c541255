#include "core/conditions/fields_arm.h"

#include <algorithm>
#include <bit>

#include "core/conditions/bounds.h"
#include "core/conditions/variant.h"
#include "core/distance/distance.h"

namespace editdist {
namespace {

// If the formula reads lengths, a row's variant has that of its first field, to this many binary
// digits. With more, long fields would make classes of a row or two.
constexpr int length_digits = 4;

std::uint16_t length_code(Length length) {
  const int shift =
      std::max(static_cast<int>(std::bit_width<std::uint64_t>(length)) - length_digits, 0);
  return shift << length_digits | length >> shift;
}

LengthRange lengths_of_code(std::uint16_t code) {
  const int shift = code >> length_digits;
  const Length digits = code % (1 << length_digits);
  return {digits << shift, ((digits + 1) << shift) - 1};
}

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
      metric_(metric_of_concatenation(setting.metrics)),
      row_parameters_{formula_.row_parameters(outer_side), formula_.row_parameters(inner_side)},
      reads_lengths_(formula_.reads(Operation::length) || formula_.reads(Operation::score)) {
  for (const Metric metric : setting.metrics) {
    admits_null_ = admits_null_ || FieldBounds(formula_, {}, shapes_.size()).admits_null();
    shapes_.push_back({metric});
  }
  if (!reads_lengths_ && !formula_.reads(Operation::row_parameter)) {
    bound_ = total_bound(formula_, {}, shapes_);
  }
}

std::optional<RowKey> FieldsArm::key_of(Side side, const RowValues& row) {
  if (shapes_.empty()) return RowKey{};
  if (row.is_null) {
    return admits_null_ ? std::optional(RowKey{.variant = Arms::matches_anything}) : std::nullopt;
  }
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
  const Length first = reads_lengths_ ? encoding_->length(row.strings.front()) : 0;
  return RowKey{.text = {text_.data(), size - 1},
                .variant = Variant(row, row_parameters_[side], length_code(first)).bits()};
}

void FieldsArm::set_lengths(Side side, const RowClass& row_class) {
  const Length total = row_class.length - (std::ssize(shapes_) - 1);
  LengthRange first = {0, total};
  if (reads_lengths_) first = lengths_of_code(Variant::of(row_class).detail());
  first.longest = std::min(first.longest, total);
  const LengthRange other = {shapes_.size() == 2 ? total - first.longest : 0,
                             total - first.shortest};
  for (FieldShape& shape : shapes_) shape.lengths[side] = &shape == shapes_.data() ? first : other;
}

void FieldsArm::note_inner(const RowClass& inner) {
  std::ranges::transform(inner_parameters_, Variant::of(inner).parameters(),
                         inner_parameters_.begin(), hull);
}

LengthRange FieldsArm::partner_lengths(const RowClass& outer) {
  if (bound_) return {outer.length - *bound_, outer.length + *bound_};
  set_lengths(outer_side, outer);
  for (FieldShape& shape : shapes_) shape.lengths[inner_side] = FieldShape::any_length;
  const Length bound = total_bound(
      formula_, {.row_parameters = {Variant::of(outer).parameters(), inner_parameters_}}, shapes_);
  return {outer.length - bound, outer.length + bound};
}

std::optional<Pairing> FieldsArm::pairing(const RowClass& outer, const RowClass& inner) {
  Length k = bound_.value_or(0);
  if (!bound_) {
    set_lengths(outer_side, outer);
    set_lengths(inner_side, inner);
    const std::array parameters = {Variant::of(outer).parameters(),
                                   Variant::of(inner).parameters()};
    k = total_bound(formula_, {.row_parameters = parameters}, shapes_);
  }
  if (k < 0) return std::nullopt;
  // Under hamming, even the greatest bound leaves out the strings of other lengths.
  const Metric metric = k == unbounded ? Metric::levenshtein : metric_;
  PairBound bound = pair_bound(outer.length, inner.length, Threshold::of_bound(k, metric));
  bound.exact = false;
  return as_pairing(bound);
}

}  // namespace editdist
