#include "core/conditions/bounds.h"

#include <bit>
#include <numeric>

#include "core/distance/distance.h"
#include "core/distance/similarity.h"

namespace editdist {
namespace {

constexpr LengthRange any_length = {0, FieldInputs::longest_string};
constexpr Length farthest = FieldInputs::farthest;

Interval range(Length low, Length high) {
  return Interval::between(static_cast<double>(low), static_cast<double>(high));
}

Lengths with_one_known(Side side, Length length) {
  Lengths lengths = {any_length, any_length};
  lengths[side] = {length, length};
  return lengths;
}

FieldInputs of_any_length(const Interval& distance, const Interval& score) {
  return field_inputs({any_length, any_length}, distance, score);
}

}  // namespace

FieldInputs field_inputs(const Lengths& lengths, const Interval& distance, const Interval& score) {
  const auto [a, b] = lengths;
  return {distance, score, {range(a.shortest, a.longest), range(b.shortest, b.longest)}};
}

FieldInputs infinitely_apart(const Lengths& lengths) {
  return field_inputs(lengths, Interval::exactly(HUGE_VAL), Interval::exactly(0));
}

std::optional<FieldInputs> near_inputs(Lengths lengths, Length low, Length high, Metric metric) {
  // An edit changes the length by at most one.
  const Length slack = length_slack(high, metric);
  for (const Side side : both_sides) {
    const LengthRange other = lengths[opposite(side)];
    lengths[side] = {std::max(lengths[side].shortest, other.shortest - slack),
                     std::min(lengths[side].longest, other.longest + slack)};
    if (lengths[side].shortest > lengths[side].longest) return std::nullopt;
  }
  const auto [a, b] = lengths;
  const Length least_scale = similarity_scale(a.shortest, b.shortest, metric);
  const Length greatest_scale = similarity_scale(a.longest, b.longest, metric);
  low = std::max({low, a.shortest - b.longest, b.shortest - a.longest});
  high = std::min(high, greatest_scale);
  if (low > high) return std::nullopt;

  // The similarity falls with the distance and rises with the scale, but is 1 at scale 0.
  const double least = high > least_scale ? 0 : similarity(least_scale, high);
  return field_inputs(lengths, range(low, high),
                      Interval::between(least, similarity(greatest_scale, low)));
}

PairBound FieldBounds::between(Length outer, Length inner, Metric metric) {
  const Lengths lengths = {{{outer, outer}, {inner, inner}}};
  const Length nearest = std::abs(outer - inner);
  const Length scale = similarity_scale(outer, inner, metric);
  const auto outcome = [&](Length low, Length high) {
    const std::optional<FieldInputs> near = near_inputs(lengths, low, high, metric);
    return evaluate(near ? *near : infinitely_apart(lengths));
  };

  const Interval any = outcome(nearest, scale);
  if (any.must_fail()) return {Metric::levenshtein, unbounded, false};
  if (!any.may_be_true()) return {};
  if (nearest > length_slack(nearest, metric)) {
    return {Metric::levenshtein, unbounded, any.must_be_true()};
  }

  const Length k = greatest_passing(
      nearest, scale, [&](Length low, Length high) { return outcome(low, high).may_be_true(); });
  if (k < 0) return {};
  PairBound bound = pair_bound(outer, inner, Threshold::of_bound(k, metric));
  bound.exact = outcome(nearest, k).must_be_true();
  return bound;
}

Length FieldBounds::around(Side side, Length length, Metric metric) {
  const Lengths lengths = with_one_known(side, length);
  if (!shifts(metric) && evaluate(infinitely_apart(lengths)).may_be_true()) return unbounded;
  const Length k = greatest_passing(0, farthest, [&](Length low, Length high) {
    const std::optional<FieldInputs> near = near_inputs(lengths, low, high, metric);
    return near && evaluate(*near).may_be_true();
  });
  // Where no string is long enough to stop it, the search ends near the longest.
  return k < FieldInputs::longest_string / 2 ? k : unbounded;
}

bool FieldBounds::must_fail(Side side, Length length) {
  return evaluate(field_inputs(with_one_known(side, length), range(0, farthest),
                               Interval::between(0, 1)))
      .must_fail();
}

double FieldBounds::least_score() {
  // Doubles from 0 up are in the order of their bits.
  FieldInputs field = field_;
  std::uint64_t low = 0;
  std::uint64_t high = std::bit_cast<std::uint64_t>(1.0) + 1;
  while (low < high) {
    const std::uint64_t middle = std::midpoint(low, high);
    field.score = Interval::between(0, std::bit_cast<double>(middle));
    if (evaluate(field).may_be_true()) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return std::bit_cast<double>(low);
}

bool FieldBounds::admits_null(const Interval& outer_length, const Interval& inner_length) {
  return evaluate({Interval::null(), Interval::null(), {outer_length, inner_length}}).may_be_true();
}

std::optional<Threshold> FieldBounds::as_threshold(Metric metric) {
  if (admits_null()) return std::nullopt;
  const Interval any_score = Interval::between(0, 1);
  const Interval any_distance = Interval::between(0, HUGE_VAL);

  if (formula_.reads(Operation::score)) {
    field_ = of_any_length(any_distance, any_score);
    const double least = least_score();
    if (least > 1 ||
        !evaluate(of_any_length(any_distance, Interval::between(least, 1))).must_be_true()) {
      return std::nullopt;
    }
    return Threshold::of_similarity(least, metric);
  }

  const auto outcome = [&](const Interval& distance) {
    return evaluate(of_any_length(distance, any_score));
  };
  const Length k = greatest_passing(0, farthest, [&](Length low, Length high) {
    return outcome(range(low, high)).may_be_true();
  });
  if (k < 0 || !outcome(range(0, k)).must_be_true() ||
      (!shifts(metric) && outcome(Interval::exactly(HUGE_VAL)).may_be_true())) {
    return std::nullopt;
  }
  return Threshold::of_bound(k, metric);
}

}  // namespace editdist
