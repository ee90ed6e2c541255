#include "core/conditions/variant.h"

#include <algorithm>

namespace editdist {
namespace {

// A code is the sign, the exponent and five bits of the mantissa of a float, and then two bits that
// say what it stands for.
enum Meaning : std::uint16_t { that_number, up_to_the_next, null, anything };
constexpr int dropped_bits = 18;

double number_at(std::uint32_t cell) { return std::bit_cast<float>(cell << dropped_bits); }

Interval decode(std::uint16_t code) {
  const std::uint32_t cell = code >> 2;
  switch (static_cast<Meaning>(code & 3)) {
    case that_number:
      return Interval::exactly(number_at(cell));
    case up_to_the_next: {
      // The slack takes in a numeric that is known only to lie around the first of the two.
      const double first = number_at(cell) * (1 - 1e-9);
      const double next = number_at(cell + 1) * (1 + 1e-9);
      return Interval::between(std::min(first, next), std::max(first, next));
    }
    case null:
      return Interval::null();
    case anything:
      break;
  }
  return Interval::anything();
}

std::uint16_t encode(const Interval& value) {
  constexpr double greatest_coded = 1e30;
  if (value == Interval::null()) return null;
  if (!(std::abs(value.low) < greatest_coded)) return anything;
  const std::uint32_t cell =
      std::bit_cast<std::uint32_t>(static_cast<float>(value.low)) >> dropped_bits;
  for (const Meaning meaning : {that_number, up_to_the_next}) {
    const auto code = static_cast<std::uint16_t>(cell << 2 | meaning);
    const Interval coded = decode(code);
    if (hull(coded, value) == coded) return code;
  }
  return anything;
}

}  // namespace

Variant::Variant(const RowValues& row, std::size_t parameters, std::uint16_t detail)
    : is_null_(row.is_null),
      metric_plus_one_(row.metric ? static_cast<int>(*row.metric) + 1 : 0),
      detail_(detail) {
  for (std::size_t i = 0; i < parameters; ++i) parameters_[i] = encode(row.parameters[i]);
}

std::optional<Metric> Variant::metric() const {
  if (metric_plus_one_ == 0) return std::nullopt;
  return static_cast<Metric>(metric_plus_one_ - 1);
}

RowParameters Variant::parameters() const {
  RowParameters values;
  std::ranges::transform(parameters_, values.begin(), decode);
  return values;
}

}  // namespace editdist
