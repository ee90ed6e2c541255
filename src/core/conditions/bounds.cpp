#include "core/conditions/bounds.h"

#include <bit>
#include <numeric>

#include "core/distance/distance.h"
#include "core/distance/similarity.h"

namespace editdist {
namespace {

constexpr Length longest = FieldInputs::longest_string;

// No distance between two strings is greater.
constexpr Length farthest = 2 * longest;

Interval range(Length low, Length high) {
  return Interval::between(static_cast<double>(low), static_cast<double>(high));
}

// A string of that length on `side`, and another of `shortest` to `longest` characters, that are
// `low` to `high` apart.
struct Strings {
  Side side;
  Length length;
  Length shortest;
  Length longest;

  FieldInputs at(Length low, Length high, Metric metric) const {
    // The similarity falls with the distance and rises with the scale, but is 1 at scale 0.
    const Length least_scale = similarity_scale(length, shortest, metric);
    const Length greatest_scale = similarity_scale(length, longest, metric);
    const double least = high > least_scale ? 0 : similarity(least_scale, high);
    return with(range(low, high), Interval::between(least, similarity(greatest_scale, low)));
  }

  FieldInputs infinitely_apart() const {
    return with(Interval::exactly(HUGE_VAL), Interval::exactly(0));
  }

  FieldInputs with(const Interval& distance, const Interval& score) const {
    FieldInputs field{distance, score};
    field.lengths[side] = range(length, length);
    field.lengths[opposite(side)] = range(shortest, longest);
    return field;
  }
};

// An edit changes the length by at most one.
FieldInputs near_inputs(Side side, Length length, Length low, Length high, Metric metric) {
  const Length slack = length_slack(high, metric);
  return Strings{side, length, std::max<Length>(length - slack, 0), length + slack}.at(low, high,
                                                                                       metric);
}

FieldInputs of_any_length(const Interval& distance, const Interval& score) {
  return {distance, score, {range(0, longest), range(0, longest)}};
}

// Tries the distances of each field in turn, up to its own bound, for the greatest sum.
struct SumSearch {
  FormulaEvaluator& formula;
  FormulaInputs& inputs;
  Side side;
  std::span<const Length> lengths;
  std::span<const Metric> metrics;
  std::span<const Length> bounds;

  void set(std::size_t field, Length low, Length high) {
    inputs.fields[field] = near_inputs(side, lengths[field], low, high, metrics[field]);
  }

  Length greatest_from(std::size_t field) {
    const auto may_pass = [&](Length low, Length high) {
      set(field, low, high);
      return formula.evaluate(inputs).may_be_true();
    };
    Length best = -1;
    if (field + 1 == bounds.size()) {
      best = greatest_passing(0, bounds[field], may_pass);
    } else {
      const Length most_after = std::reduce(bounds.begin() + field + 1, bounds.end());
      for (Length own = bounds[field]; own >= 0 && own + most_after > best; --own) {
        const Length rest = may_pass(own, own) ? greatest_from(field + 1) : -1;
        if (rest >= 0) best = std::max(best, own + rest);
      }
    }
    set(field, 0, bounds[field]);
    return best;
  }
};

}  // namespace

PairBound FieldBounds::between(Length outer, Length inner, Metric metric) {
  const Strings strings{outer_side, outer, inner, inner};
  const Length nearest = std::abs(outer - inner);
  const Length scale = similarity_scale(outer, inner, metric);
  const bool is_infinite = nearest > length_slack(nearest, metric);
  const auto outcome = [&](Length low, Length high) {
    return evaluate(is_infinite ? strings.infinitely_apart() : strings.at(low, high, metric));
  };

  const Interval any = outcome(nearest, scale);
  if (any.must_fail()) return {Metric::levenshtein, unbounded, false};
  if (!any.may_be_true()) return {};
  if (is_infinite) return {Metric::levenshtein, unbounded, any.must_be_true()};

  const Length k = greatest_passing(
      nearest, scale, [&](Length low, Length high) { return outcome(low, high).may_be_true(); });
  if (k < 0) return {};
  PairBound bound = pair_bound(outer, inner, Threshold::of_bound(k, metric));
  bound.exact = outcome(nearest, k).must_be_true();
  return bound;
}

Length FieldBounds::around(Side side, Length length, Metric metric) {
  if (!shifts(metric) &&
      evaluate(Strings{side, length, 0, longest}.infinitely_apart()).may_be_true()) {
    return unbounded;
  }
  const Length k =
      greatest_passing(0, shifts(metric) ? farthest : length, [&](Length low, Length high) {
        return evaluate(near_inputs(side, length, low, high, metric)).may_be_true();
      });
  return k < longest ? k : unbounded;
}

bool FieldBounds::must_fail(Side side, Length length) {
  const Strings strings{side, length, 0, longest};
  return evaluate(strings.with(range(0, farthest), Interval::between(0, 1))).must_fail();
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

Length total_bound(FormulaEvaluator& formula, FormulaInputs inputs, Side side,
                   std::span<const Length> lengths, std::span<const Metric> metrics) {
  // Beyond this many combinations of distances, the sum of the separate bounds must do.
  constexpr double most_combinations = 4096;

  std::array<Length, most_fields> bounds{};
  SumSearch search{formula, inputs,  side,
                   lengths, metrics, std::span(bounds).first(lengths.size())};
  double combinations = 1;
  for (std::size_t field = 0; field < lengths.size(); ++field) {
    bounds[field] =
        FieldBounds(formula, inputs, field).around(side, lengths[field], metrics[field]);
    if (bounds[field] < 0 || bounds[field] == unbounded) return bounds[field];
    search.set(field, 0, bounds[field]);
    combinations *= static_cast<double>(bounds[field] + 1);
  }
  if (combinations <= most_combinations) return search.greatest_from(0);
  return std::min(std::reduce(bounds.begin(), bounds.end()), unbounded);
}

}  // namespace editdist
