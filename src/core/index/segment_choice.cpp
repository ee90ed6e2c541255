#include "core/index/segment_choice.h"

#include <algorithm>
#include <cassert>
#include <functional>
#include <utility>

namespace editdist {
namespace {

// Weights count eighths of the sample: a segment that is in less of it may be there by luck.
constexpr std::size_t weight_of_all = 8;

// No longer pattern has a segment that fits in a value of the server's statistics.
constexpr std::size_t longest_weighed_pattern = 8192;

}  // namespace

SegmentWeights weigh_segments(std::span<const Bytes> patterns, std::span<const Bytes> sample,
                              int max_distance, const Encoding& encoding) {
  if (patterns.empty() || sample.empty()) return {};
  std::array<std::size_t, most_segments> found{};
  for (const Bytes pattern : patterns) {
    if (pattern.size() > longest_weighed_pattern) continue;
    const Length length = encoding.length(pattern);
    const std::uint8_t* at = pattern.data();
    for (int number = 0; number <= max_distance; ++number) {
      const std::uint8_t* const start = at;
      for (Length left = KeyLayout(length, number, max_distance).size; left > 0; --left) {
        encoding.next(at, pattern.data() + pattern.size());
      }
      // Anywhere in a value, since few of a sample have a length that puts it in the same place.
      const std::string_view segment = as_string(Bytes(start, at));
      found[number] += std::ranges::count_if(sample, [&](Bytes value) {
        return as_string(value).find(segment) != std::string_view::npos;
      });
    }
  }
  SegmentWeights weights;
  std::ranges::transform(found, weights.begin(), [&](std::size_t count) {
    return static_cast<std::uint8_t>(count * weight_of_all / (patterns.size() * sample.size()));
  });
  return std::ranges::is_sorted(weights, std::greater()) ? SegmentWeights{} : weights;
}

std::array<int, most_segments> choose_segments(const SegmentWeights& weights, int bound,
                                               int max_distance) {
  assert(0 <= bound && bound <= max_distance && max_distance < most_segments);
  const auto rank = [&](int number) { return std::pair(weights[number], -number); };
  std::array<int, most_segments> numbers{};
  std::size_t chosen = 0;
  for (int number = max_distance; number >= 0; --number) {
    int lighter = 0;
    for (int other = 0; other <= max_distance; ++other) lighter += rank(other) < rank(number);
    if (lighter <= bound) numbers[chosen++] = number;
  }
  return numbers;
}

}  // namespace editdist
