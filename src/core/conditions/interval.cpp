#include "core/conditions/interval.h"

#include <algorithm>
#include <cfloat>

namespace editdist {
namespace {

// A double holds every whole number below this.
constexpr double exact_limit = 0x1p53;

// The server divides numerics to at least 16 digits, and turns a float8 into 15 and a real into 6.
constexpr double numeric_slack = 1e-13;
constexpr double real_digits_slack = 1e-5;

bool is_whole(double value) { return std::abs(value) < exact_limit && value == std::floor(value); }
bool has_whole_ends(const Interval& a) { return is_whole(a.low) && is_whole(a.high); }

// Sums, products and quotients that come to such a number are exact in a double and in a numeric.
bool is_short(double value) { return std::abs(value) < 0x1p15 && is_whole(value / finest_exact); }

Interval widened(Interval a, double slack = numeric_slack) {
  if (!a.has_numbers()) return a;
  // A numeric beyond the range of a double reads as infinite, and one below it as 0.
  const double low = std::min(a.low, DBL_MAX);
  const double high = std::max(a.high, -DBL_MAX);
  a.low = low - std::abs(low) * slack - DBL_MIN;
  a.high = high + std::abs(high) * slack + DBL_MIN;
  return a;
}

Interval numbers_of(const Interval& a) { return Interval::between(a.low, a.high); }

// The outcomes of a strict function, given those that it has when no operand is NULL.
Interval strict(Interval values, const Interval& a, const Interval& b) {
  if (a.must_fail() || b.must_fail()) return Interval::failure();
  if (!a.has_values() || !b.has_values()) values = {};
  values.may_be_null |= a.may_be_null || b.may_be_null;
  values.may_fail |= a.may_fail || b.may_fail;
  return values;
}

template <class Rising>
Interval map(Interval a, Rising function) {
  if (a.has_numbers()) {
    a.low = function(a.low);
    a.high = function(a.high);
  }
  return a;
}

// An integer outside its type is an error, and so is NaN.
Interval in_range(Interval a, double limit) {
  a.may_fail |= a.may_be_nan || (a.has_numbers() && (a.low < -limit || a.high >= limit));
  a.may_be_nan = false;
  a.low = std::max(a.low, -limit);
  a.high = std::min(a.high, limit);
  return a.has_numbers() ? a : Interval{.may_be_null = a.may_be_null, .may_fail = a.may_fail};
}

// Turns ends that were computed in doubles into ends that hold for the type.
Interval as_type(const Interval& a, NumberType type) {
  switch (type) {
    case NumberType::int2:
      return in_range(a, 0x1p15);
    case NumberType::int4:
      return in_range(a, 0x1p31);
    case NumberType::int8:
      return in_range(has_whole_ends(a) ? a : widened(a), 0x1p63);
    case NumberType::float4:
      return map(a, [](double value) -> double {
        return std::abs(value) > FLT_MAX ? value * HUGE_VAL : static_cast<float>(value);
      });
    case NumberType::float8:
    case NumberType::numeric:
      return a;
  }
  return Interval::anything();
}

bool is_integer(NumberType type) { return type <= NumberType::int8; }

// For an operation that is monotonic in each operand over these intervals.
template <class Operation>
Interval corners(const Interval& a, const Interval& b, Operation operation,
                 NumberType type = NumberType::float8) {
  Interval result{.may_be_nan = a.may_be_nan || b.may_be_nan};
  if (!a.has_numbers() || !b.has_numbers()) return result;
  for (const double x : {a.low, a.high}) {
    for (const double y : {b.low, b.high}) {
      const double value = operation(x, y);
      if (std::isnan(value)) return {-HUGE_VAL, HUGE_VAL, true};
      const bool is_exact =
          type != NumberType::numeric || (is_short(x) && is_short(y) && is_short(value));
      result = hull(result, is_exact ? Interval::exactly(value) : Interval::around(value));
    }
  }
  return result;
}

template <class Operation>
Interval arithmetic(const Interval& a, const Interval& b, NumberType type, Operation operation) {
  return strict(as_type(corners(a, b, operation, type), type), a, b);
}

bool holds_zero(const Interval& a) { return a.low <= 0 && a.high >= 0; }
bool holds_infinity(const Interval& a) {
  return a.has_numbers() && (std::isinf(a.low) || std::isinf(a.high));
}

template <class Rounding>
Interval to_digits(const Interval& a, const Interval& digits, Rounding rounding) {
  constexpr double most_digits = 15;
  Interval values = numbers_of(a);
  if (digits.low != digits.high || !(std::abs(digits.low) <= most_digits)) {
    values = Interval::between(-HUGE_VAL, HUGE_VAL);
  } else if (digits.low == 0) {
    values = map(values, rounding);
  } else {
    const double scale = std::pow(10, digits.low);
    values = widened(map(widened(values), [&](double x) { return rounding(x * scale) / scale; }));
  }
  values.may_be_nan = a.may_be_nan;
  return strict(values, a, digits);
}

// The values that are not NULL.
Interval values_of(const Interval& a) { return {a.low, a.high, a.may_be_nan}; }

// GREATEST and LEAST pass over a NULL. `both` has the outcomes when there is none.
Interval skipping_nulls(Interval both, const Interval& a, const Interval& b) {
  if (a.must_fail() || b.must_fail()) return Interval::failure();
  if (a.may_be_null) both = hull(both, values_of(b));
  if (b.may_be_null) both = hull(both, values_of(a));
  both.may_be_null = a.may_be_null && b.may_be_null;
  both.may_fail = a.may_fail || b.may_fail;
  return both;
}

}  // namespace

Interval Interval::exactly(double value) {
  return std::isnan(value) ? Interval{.may_be_nan = true} : between(value, value);
}

Interval Interval::around(double value) { return widened(exactly(value)); }

Interval hull(const Interval& a, const Interval& b) {
  Interval both = a.has_numbers() ? a : b.has_numbers() ? b : Interval{};
  if (a.has_numbers() && b.has_numbers()) {
    both = Interval::between(std::min(a.low, b.low), std::max(a.high, b.high));
  }
  return {both.low, both.high, a.may_be_nan || b.may_be_nan, a.may_be_null || b.may_be_null,
          a.may_fail || b.may_fail};
}

namespace interval {

Interval add(const Interval& a, const Interval& b, NumberType type) {
  return arithmetic(a, b, type, [](double x, double y) { return x + y; });
}

Interval subtract(const Interval& a, const Interval& b, NumberType type) {
  return arithmetic(a, b, type, [](double x, double y) { return x - y; });
}

Interval multiply(const Interval& a, const Interval& b, NumberType type) {
  Interval product = arithmetic(a, b, type, [](double x, double y) { return x * y; });
  // A zero need not be at a corner.
  product.may_be_nan |= !is_integer(type) && ((holds_zero(a) && holds_infinity(b)) ||
                                              (holds_zero(b) && holds_infinity(a)));
  return product;
}

Interval divide(const Interval& a, const Interval& b, NumberType type) {
  const double step = is_integer(type) ? 1 : DBL_TRUE_MIN;
  const auto quotient = [&](double x, double y) {
    return is_integer(type) ? std::trunc(x / y) : x / y;
  };
  Interval values =
      hull(corners(a, Interval::between(b.low, std::min(b.high, -step)), quotient, type),
           corners(a, Interval::between(std::max(b.low, step), b.high), quotient, type));
  values.may_be_nan |= b.may_be_nan;
  values = as_type(values, type);
  values.may_fail |= holds_zero(b);
  return strict(values, a, b);
}

Interval absolute(const Interval& a, NumberType type) {
  if (!a.has_numbers()) return a;
  Interval result = a;
  result.low = holds_zero(a) ? 0 : std::min(std::abs(a.low), std::abs(a.high));
  result.high = std::max(std::abs(a.low), std::abs(a.high));
  return as_type(result, type);
}

Interval square_root(const Interval& a, NumberType type) {
  Interval result = a;
  result.may_fail |= a.has_numbers() && a.low < 0;
  result.low = std::max(a.low, 0.0);
  result = map(result, [](double x) { return std::sqrt(x); });
  return type == NumberType::numeric ? widened(result) : result;
}

Interval cast(const Interval& a, NumberType from, NumberType to) {
  const bool is_float = from == NumberType::float4 || from == NumberType::float8;
  if (is_integer(to)) {
    return as_type(map(a, [&](double x) { return is_float ? std::rint(x) : std::round(x); }), to);
  }
  if (to == NumberType::numeric && is_float) {
    return widened(a, from == NumberType::float4 ? real_digits_slack : numeric_slack);
  }
  return as_type(a, to);
}

Interval floor(const Interval& a) {
  return map(a, [](double x) { return std::floor(x); });
}

Interval ceil(const Interval& a) {
  return map(a, [](double x) { return std::ceil(x); });
}

Interval round(const Interval& a, const Interval& digits, NumberType type) {
  // Halves go away from zero in a numeric, and to the even neighbour in a float.
  return to_digits(a, digits, [&](double x) {
    return type == NumberType::numeric ? std::round(x) : std::rint(x);
  });
}

Interval truncate(const Interval& a, const Interval& digits) {
  return to_digits(a, digits, [](double x) { return std::trunc(x); });
}

Interval less(const Interval& a, const Interval& b) {
  const bool has_numbers = a.has_numbers() && b.has_numbers();
  return strict(
      Interval::truth(a.may_be_nan || (has_numbers && a.high >= b.low),
                      (a.has_numbers() && b.may_be_nan) || (has_numbers && a.low < b.high)),
      a, b);
}

Interval equal(const Interval& a, const Interval& b) {
  const bool overlap = a.has_numbers() && b.has_numbers() && a.low <= b.high && b.low <= a.high;
  const bool is_one_number =
      overlap && a.low == a.high && b.low == b.high && !a.may_be_nan && !b.may_be_nan;
  return strict(Interval::truth(!is_one_number, overlap || (a.may_be_nan && b.may_be_nan)), a, b);
}

Interval greatest(const Interval& a, const Interval& b) {
  return skipping_nulls(corners(a, b, [](double x, double y) { return std::max(x, y); }), a, b);
}

Interval least(const Interval& a, const Interval& b) {
  Interval both = corners(a, b, [](double x, double y) { return std::min(x, y); });
  if (a.may_be_nan) both = hull(both, numbers_of(b));
  if (b.may_be_nan) both = hull(both, numbers_of(a));
  both.may_be_nan = a.may_be_nan && b.may_be_nan;
  return skipping_nulls(both, a, b);
}

Interval coalesce(const Interval& a, const Interval& b) {
  Interval first = a;
  first.may_be_null = false;
  return a.may_be_null ? hull(first, b) : first;
}

Interval null_if(const Interval& a, const Interval& b) {
  const Interval same = equal(a, b);
  if (same.must_fail()) return same;
  Interval result = same.may_be_false() || same.may_be_null ? a : Interval{};
  result.may_be_null = a.may_be_null || same.may_be_true();
  result.may_fail = same.may_fail;
  return result;
}

Interval choose(const Interval& condition, const Interval& a, const Interval& b) {
  Interval result{.may_fail = condition.may_fail};
  if (condition.may_be_true()) result = hull(result, a);
  if (condition.may_be_false() || condition.may_be_null) result = hull(result, b);
  return result;
}

Interval require(const Interval& valid, const Interval& a) {
  Interval values = valid.may_be_true() ? values_of(a) : Interval{};
  values.may_fail = valid.may_be_false();
  return strict(values, valid, a);
}

Interval is_null(const Interval& a) {
  Interval result = Interval::truth(a.has_values(), a.may_be_null);
  result.may_fail = a.may_fail;
  return result;
}

Interval negation(const Interval& a) {
  return strict(Interval::truth(a.may_be_true(), a.may_be_false()), a, a);
}

Interval conjunction(const Interval& a, const Interval& b) {
  const bool goes_on = a.may_be_true() || a.may_be_null;
  Interval result = Interval::truth(a.may_be_false() || (goes_on && b.may_be_false()),
                                    a.may_be_true() && b.may_be_true());
  result.may_be_null = (a.may_be_null && b.may_be_true()) || (goes_on && b.may_be_null);
  result.may_fail = a.may_fail || (goes_on && b.may_fail);
  return result;
}

Interval total_cost(const Interval& edits, const Interval& cheapest) {
  // Multiples of a power of two, up to 2^53 of them, add up without rounding. Other sums of up to
  // 2^31 terms fall short of their product by less than the slack.
  constexpr double summation_slack = 1e-6;

  const double cost = cheapest.has_numbers() ? std::max(cheapest.low, 0.0) : 0;
  double least = edits.low > 0 && cost > 0 ? edits.low * cost : 0;
  if (!is_whole(cost / finest_exact) || !is_whole(least / finest_exact)) {
    least = std::min(least, DBL_MAX) * (1 - summation_slack);
  }
  return strict(Interval::between(least, edits.high > 0 ? HUGE_VAL : 0), edits, cheapest);
}

}  // namespace interval

}  // namespace editdist
