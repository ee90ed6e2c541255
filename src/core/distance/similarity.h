// Similarity: a distance scaled to 0..1, and the bound that a least similarity stands for.
#pragma once

#include <algorithm>

#include "core/metric.h"
#include "core/text.h"

namespace editdist {

// The greatest distance that strings of these lengths can have: the n of the functions below.
constexpr Length similarity_scale(Length a, Length b, Metric metric) {
  return substitutes(metric) ? std::max(a, b) : a + b;
}

// A distance above n, which only hamming knows, gives 0.
inline double similarity(Length n, Length distance) {
  if (n == 0) return 1;
  return static_cast<double>(n - std::min(distance, n)) / static_cast<double>(n);
}

// The greatest d in 0..n with similarity(n, d) >= min_similarity, which must be in 0..1.
inline Length bound_for_similarity(Length n, double min_similarity) {
  // Rounding may put the estimate one off. similarity() never rises with d, so it can be asked.
  auto bound = static_cast<Length>((1 - min_similarity) * static_cast<double>(n));
  while (bound < n && similarity(n, bound + 1) >= min_similarity) ++bound;
  while (bound > 0 && similarity(n, bound) < min_similarity) --bound;
  return bound;
}

}  // namespace editdist
