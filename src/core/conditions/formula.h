// A condition as arithmetic on distances, scores, lengths and parameters, evaluated on intervals.
//
// A *field* is a pair of strings that the condition compares, one from each side. If the formula
// cannot be true while a field's distance is anywhere in some range, no pair in that range passes
// the condition. That needs no monotonicity, and the evaluation raises no error.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "core/conditions/interval.h"
#include "core/text.h"

namespace editdist {

// The two inputs of a join. In a lookup, the table is the outer side and the pattern the inner.
enum Side : std::uint8_t { outer_side = 0, inner_side = 1 };

inline constexpr std::array<Side, 2> both_sides = {outer_side, inner_side};

constexpr Side opposite(Side side) { return side == outer_side ? inner_side : outer_side; }

inline constexpr std::size_t most_terms = 1000;
inline constexpr std::size_t most_fields = 6;
inline constexpr std::size_t most_row_parameters = 2;  // On each side.

enum class Operation : std::uint8_t {
  // The inputs, whose operands are positions in FormulaInputs.
  number,
  distance,       // field
  score,          // field
  length,         // field, side
  row_parameter,  // position, side
  parameter,      // position
  // The functions of interval.h, whose operands are earlier terms.
  add,
  subtract,
  multiply,
  divide,
  absolute,
  square_root,
  cast,
  floor,
  ceil,
  round,
  truncate,
  less,
  equal,
  greatest,
  least,
  coalesce,
  null_if,
  choose,
  require,
  is_null,
  negation,
  conjunction,
  total_cost,
};

struct Term {
  using Number = std::uint16_t;

  Operation operation = Operation::number;
  NumberType type = NumberType::int4;
  std::array<Number, 3> operands{};
  Interval value;  // Of a number.
};

// The last term is the condition.
using Formula = std::span<const Term>;

struct FieldInputs {
  // Infinite between strings of unequal length under hamming, and NULL if either string is.
  Interval distance = Interval::between(0, HUGE_VAL).or_null();
  // A similarity, from 0 to 1.
  Interval score = Interval::between(0, 1).or_null();
  std::array<Interval, 2> lengths = {any_length(), any_length()};

  static Interval any_length() { return Interval::between(0, longest_string).or_null(); }
  static constexpr Length longest_string = Length{1} << 30;
  static constexpr Length farthest = 2 * longest_string;
};

using RowParameters = std::array<Interval, most_row_parameters>;

inline RowParameters unknown_row_parameters() {
  RowParameters unknown;
  unknown.fill(Interval::anything());
  return unknown;
}

// As constructed, it says nothing.
struct FormulaInputs {
  std::array<FieldInputs, most_fields> fields{};
  std::array<RowParameters, 2> row_parameters = {unknown_row_parameters(),
                                                 unknown_row_parameters()};
};

class FormulaEvaluator {
 public:
  // `parameters` are the values that hold for a whole scan. Any beyond those given is unknown.
  FormulaEvaluator(Formula formula, std::span<const Interval> parameters);

  Interval evaluate(const FormulaInputs& inputs);

  bool reads(Operation input) const;
  // How many it reads from that side.
  std::size_t row_parameters(Side side) const;

 private:
  Interval value_of(const Term& term, const FormulaInputs& inputs) const;

  Vector<Term> terms_;
  Vector<Interval> parameters_;
  Vector<Interval> values_;
  Pacer pacer_;
};

// The form in which a plan holds a formula. It is never stored.
Buffer<std::uint8_t> encode_formula(Formula formula);
// Any bytes are safe. Empty if they are no formula.
Vector<Term> decode_formula(Bytes bytes);

}  // namespace editdist
