#include "core/conditions/threshold.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/distance/distance.h"
#include "core/distance/similarity.h"

namespace editdist {

using Kind = Threshold::Kind;

Threshold coarsened(Threshold threshold) {
  constexpr int bound_digits = 5;
  constexpr double similarity_steps = 64;

  double value = threshold.value;
  if (threshold.kind == Kind::bound) {
    const auto k = static_cast<std::uint64_t>(value);
    value = static_cast<double>(k | (std::bit_ceil(k + 1) - 1) >> bound_digits);
  } else if (threshold.kind == Kind::similarity) {
    value = std::floor(value * similarity_steps) / similarity_steps;
  }
  threshold.exact = threshold.exact && value == threshold.value;
  threshold.value = value;
  return threshold;
}

PairBound pair_bound(const Operand& a, const Operand& b) {
  if (a.threshold.kind == Kind::never || b.threshold.kind == Kind::never) return {};
  const Threshold& threshold = a.threshold.kind == Kind::other_side ? b.threshold : a.threshold;

  // Any two strings have similarity 0 or more, even under hamming.
  if (threshold.kind == Kind::always ||
      (threshold.kind == Kind::similarity && threshold.value <= 0)) {
    return {Metric::levenshtein, unbounded, threshold.exact};
  }

  const Length greatest = similarity_scale(a.length, b.length, threshold.metric);
  Length k = threshold.kind == Kind::similarity ? bound_for_similarity(greatest, threshold.value)
                                                : static_cast<Length>(threshold.value);
  const Length difference = std::abs(a.length - b.length);
  if (difference > (threshold.metric == Metric::hamming ? 0 : k)) return {};
  if (k >= greatest) return {Metric::levenshtein, unbounded, threshold.exact};

  // Where metrics agree, name the one that is cheapest to test.
  Metric metric = threshold.metric;
  if (metric == Metric::indel) k -= (k - difference) % 2;
  if (metric == Metric::damerau && k <= 1) metric = Metric::osa;
  return {metric, k, threshold.exact};
}

PairBound loosest_bound(const Operand& row) {
  const Threshold& threshold = row.threshold;
  const Length reach = length_reach(row.length, threshold);
  if (reach == unbounded) return {Metric::levenshtein, unbounded};

  // The bound grows with the other string, so take the longest that can match.
  for (Length extra = threshold.metric == Metric::hamming ? 0 : reach;; --extra) {
    const Length scale = similarity_scale(row.length, row.length + extra, threshold.metric);
    const Length k = bound_for_similarity(scale, threshold.value);
    if (k >= extra) return {threshold.metric, k};
  }
}

Length length_reach(Length length, const Threshold& threshold) {
  if (threshold.kind == Kind::bound) return static_cast<Length>(threshold.value);
  if (threshold.kind == Kind::always) return unbounded;
  if (threshold.kind != Kind::similarity) return 0;
  if (threshold.value <= 0) return unbounded;

  // A string longer by d has similarity at most n / (n + d), or 2n / (2n + d) under indel; one
  // shorter by d has less still. The 1 covers rounding.
  const double n = static_cast<double>(similarity_scale(length, length, threshold.metric));
  return static_cast<Length>(std::min<double>(n / threshold.value - n + 1, unbounded));
}

}  // namespace editdist
