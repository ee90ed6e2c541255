#include "core/conditions/threshold.h"

#include <algorithm>
#include <cmath>

#include "core/distance/distance.h"
#include "core/distance/similarity.h"

namespace editdist {

using Kind = Threshold::Kind;

PairBound pair_bound(Length a, Length b, const Threshold& threshold) {
  const Length greatest = similarity_scale(a, b, threshold.metric);
  Length k = 0;
  switch (threshold.kind) {
    case Kind::never:
      return {};
    case Kind::bound:
      k = static_cast<Length>(threshold.value);
      break;
    case Kind::similarity:
      // Any two strings have similarity 0 or more, even under hamming.
      if (threshold.value <= 0) return {Metric::levenshtein, unbounded};
      k = bound_for_similarity(greatest, threshold.value);
      break;
  }
  const Length difference = std::abs(a - b);
  if (difference > length_slack(k, threshold.metric)) return {};
  if (k >= greatest) return {Metric::levenshtein, unbounded};

  // Where metrics agree, name the one that is cheapest to test.
  if (!substitutes(threshold.metric)) k -= (k - difference) % 2;
  return {swaps_distant(threshold.metric) && k <= 1 ? Metric::osa : threshold.metric, k};
}

PairBound loosest_bound(Length length, double min_similarity, Metric metric) {
  const Length reach = length_reach(length, Threshold::of_similarity(min_similarity, metric));
  if (reach == unbounded) return {Metric::levenshtein, unbounded};

  // The bound grows with the other string, so take the longest that can match.
  for (Length extra = length_slack(reach, metric);; --extra) {
    const Length k =
        bound_for_similarity(similarity_scale(length, length + extra, metric), min_similarity);
    if (k >= extra) return {metric, k};
  }
}

Length length_reach(Length length, const Threshold& threshold) {
  switch (threshold.kind) {
    case Kind::never:
      return 0;
    case Kind::bound:
      return static_cast<Length>(threshold.value);
    case Kind::similarity:
      break;
  }
  if (threshold.value <= 0) return unbounded;

  // A string longer by d has similarity at most n / (n + d), or 2n / (2n + d) under indel; one
  // shorter by d has less still. The 1 covers rounding.
  const double n = static_cast<double>(similarity_scale(length, length, threshold.metric));
  return static_cast<Length>(std::min<double>(n / threshold.value - n + 1, unbounded));
}

}  // namespace editdist
