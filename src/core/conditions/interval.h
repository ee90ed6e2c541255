// Interval arithmetic with the rounding, NULLs and errors of SQL.
//
// Each operation returns an interval that holds every outcome of the server's operation on any
// values from its operands. Correctly rounded arithmetic is monotonic, so for the floating-point
// types the ends are computed in that type and need no slack. A numeric has more digits than a
// double, and its ends move outward unless they are known exactly.
#pragma once

#include <cmath>
#include <cstdint>

namespace editdist {

enum class NumberType : std::uint8_t { int2, int4, int8, float4, float8, numeric };

// A numeric that is a multiple of this, such as 1.5 or 0.75, is known exactly.
inline constexpr double finest_exact = 0x1p-10;

// The outcomes that an expression may have. False is 0 and true is 1.
struct Interval {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  bool may_be_nan = false;
  bool may_be_null = false;
  bool may_fail = false;

  static Interval between(double low, double high) { return {low, high}; }
  static Interval exactly(double value);
  // For a value that became this double by rounding.
  static Interval around(double value);
  static Interval null() { return {.may_be_null = true}; }
  static Interval failure() { return {.may_fail = true}; }
  static Interval truth(bool may_be_false, bool may_be_true) {
    return {may_be_false ? 0.0 : 1.0, may_be_true ? 1.0 : 0.0};
  }
  static Interval anything() { return {-HUGE_VAL, HUGE_VAL, true, true}; }

  Interval or_null() const { return {low, high, may_be_nan, true, may_fail}; }

  bool has_numbers() const { return low <= high; }
  bool has_values() const { return has_numbers() || may_be_nan; }
  bool must_fail() const { return !has_values() && !may_be_null; }
  bool may_be_true() const { return has_numbers() && high > 0; }
  bool may_be_false() const { return has_numbers() && low <= 0; }
  bool must_be_true() const { return may_be_true() && low > 0 && !may_be_null && !may_fail; }

  bool operator==(const Interval&) const = default;
};

// The outcomes of both.
Interval hull(const Interval& a, const Interval& b);

namespace interval {

// `type` is that of the result.
Interval add(const Interval& a, const Interval& b, NumberType type);
Interval subtract(const Interval& a, const Interval& b, NumberType type);
Interval multiply(const Interval& a, const Interval& b, NumberType type);
Interval divide(const Interval& a, const Interval& b, NumberType type);
Interval absolute(const Interval& a, NumberType type);
Interval square_root(const Interval& a, NumberType type);
Interval cast(const Interval& a, NumberType from, NumberType to);

Interval floor(const Interval& a);
Interval ceil(const Interval& a);
Interval round(const Interval& a, const Interval& digits, NumberType type);
Interval truncate(const Interval& a, const Interval& digits);

// NaN equals itself and is greater than every number.
Interval less(const Interval& a, const Interval& b);
Interval equal(const Interval& a, const Interval& b);

Interval greatest(const Interval& a, const Interval& b);
Interval least(const Interval& a, const Interval& b);
Interval coalesce(const Interval& a, const Interval& b);
Interval null_if(const Interval& a, const Interval& b);
// CASE WHEN condition THEN a ELSE b END
Interval choose(const Interval& condition, const Interval& a, const Interval& b);
// A call that checks an argument: NULL if `valid` is, and an error if that is false.
Interval require(const Interval& valid, const Interval& a);

Interval is_null(const Interval& a);
Interval negation(const Interval& a);
Interval conjunction(const Interval& a, const Interval& b);

// What `edits` edits of at least `cheapest` each can add up to, in any order of summation.
Interval total_cost(const Interval& edits, const Interval& cheapest);

}  // namespace interval

}  // namespace editdist
