#include "core/estimate/neighbours.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/distance/distance.h"
#include "core/distance/similarity.h"

namespace editdist {
namespace {

// Fewer pairs than this could be luck.
constexpr Length reliable_count = 6;

// The greatest distance at which strings of these lengths match.
Length bound_between(Length a, Length b, const Threshold& threshold) {
  if (threshold.kind == Threshold::Kind::bound) return static_cast<Length>(threshold.value);
  return bound_for_similarity(similarity_scale(a, b, threshold.metric), threshold.value);
}

Vector<Length> lengths_of(std::span<const Bytes> sample, const Encoding& encoding) {
  Vector<Length> lengths;
  for (const Bytes text : sample) lengths.push_back(encoding.length(text));
  return lengths;
}

}  // namespace

double near_pair_share(std::span<const Bytes> a, std::span<const Bytes> b,
                       const Threshold& threshold, double equal_share, const Encoding& encoding) {
  // osa is close to damerau, and much quicker.
  const Metric metric = threshold.metric == Metric::damerau ? Metric::osa : threshold.metric;
  const Vector<Length> a_lengths = lengths_of(a, encoding);
  const Vector<Length> b_lengths = lengths_of(b, encoding);

  // By how many edits each pair misses its bound.
  Vector<Length> misses;
  double bounds = 0;
  Comparer comparer(encoding);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) {
      const Length distance = comparer.bounded_distance(a[i], b[j], unbounded, metric);
      if (distance == 0 || distance > unbounded) continue;
      const Length bound = bound_between(a_lengths[i], b_lengths[j], threshold);
      misses.push_back(distance - bound);
      bounds += static_cast<double>(bound);
    }
  }
  if (bounds == 0) return 0;
  const auto pairs = static_cast<double>(a.size() * b.size());
  const auto count_within = [&](Length miss) {
    return std::ranges::count_if(misses, [&](Length other) { return other <= miss; });
  };
  const auto miss_of_rank = [&](Length rank) {
    const auto nth = misses.begin() + std::min(rank, std::ssize(misses)) - 1;
    std::nth_element(misses.begin(), nth, misses.end());
    return *nth;
  };

  const Length near = miss_of_rank(reliable_count);
  if (near <= 0) return static_cast<double>(count_within(0)) / pairs;

  // Each edit less divides the number of pairs by about the same factor. Measure the factor among
  // the nearest pairs. It is at least the one that would leave only the equal pairs at distance 0.
  const Length near_count = count_within(near);
  const double near_share = static_cast<double>(near_count) / pairs;
  const Length far = std::max(miss_of_rank(8 * near_count), near + 1);
  const double measured =
      std::log(static_cast<double>(count_within(far)) / near_count) / (far - near);
  const double least = std::log(near_share / equal_share) / (near + bounds / std::ssize(misses));
  return near_share * std::exp(-std::max(measured, least) * near);
}

double chance_share(std::span<const Bytes> sample, Bytes pattern, const Threshold& threshold,
                    const Encoding& encoding) {
  // Longer patterns and larger bounds match by chance either never or often enough to be counted.
  constexpr Length longest = 64;
  constexpr Length greatest_k = 8;
  if (sample.empty() || pattern.size() > 4 * longest) return 0;

  // Characters are told apart by their last byte.
  std::array<double, 256> frequency{};
  double characters = 1;
  for (const Bytes text : sample) {
    for (const std::uint8_t *at = text.data(), *end = at + text.size(); at < end; ++characters) {
      frequency[encoding.next(at, end) % 256] += 1;
    }
  }

  // kept[e]: the sum, over all ways to give up e characters of the pattern, of the chance that
  // given places of a string hold the others.
  std::array<double, greatest_k + 1> kept{1};
  Length length = 0;
  for (const std::uint8_t *at = pattern.data(), *end = at + pattern.size(); at < end; ++length) {
    const double chance = (frequency[encoding.next(at, end) % 256] + 0.5) / characters;
    for (Length e = greatest_k; e >= 0; --e) kept[e] = kept[e] * chance + (e > 0 ? kept[e - 1] : 0);
  }

  double total = 0;
  for (const Length other : lengths_of(sample, encoding)) {
    const Length k = bound_between(length, other, threshold);
    const Length difference = std::abs(other - length);
    if (k > greatest_k || difference > (threshold.metric == Metric::hamming ? 0 : k)) continue;
    // Spend the edits that the lengths leave on substitutions, and place the rest anywhere.
    const Length substitutions = (k - difference) / (threshold.metric == Metric::indel ? 2 : 1);
    const Length given_up = std::min(substitutions + std::max<Length>(length - other, 0), length);
    double places = 1;
    for (Length i = 0; i < difference; ++i) {
      places *= static_cast<double>(other > length ? other - i : given_up - i) / (i + 1);
    }
    // Real strings are less varied than random ones, which shows more with each edit.
    total += std::min(kept[given_up] * places * std::max<Length>(k, 1), 1.0);
  }
  return total / static_cast<double>(sample.size());
}

}  // namespace editdist
