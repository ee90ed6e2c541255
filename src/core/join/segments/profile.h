// A count of the trigrams of a long string, which rejects candidates that its signature cannot:
// those over a small alphabet, or with a bound so large that every signature is close enough.
//
// This is the lower bound of Ukkonen, "Approximate String-Matching with q-grams and Maximal
// Matches". An edit destroys at most three trigrams and makes at most three, or four of each if it
// is a transposition. Trigrams that share a counter, and counters that saturate, only make two
// profiles more alike.
#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>

#include "core/metric.h"
#include "core/text.h"

namespace editdist {

using Profile = std::array<std::uint8_t, 128>;

// A shorter string is quick to verify, and smaller than its profile.
inline constexpr Length shortest_profiled = 128;

inline Profile profile_of(Bytes text) {
  Profile counts{};
  std::uint32_t trigram = 0;
  Pacer pacer;
  for (std::size_t i = 0; i < text.size(); ++i) {
    trigram = (trigram | text[i]) << 8;
    std::uint8_t& count = counts[(trigram * 0x9e3779b1) >> 25];
    count += i >= 2 && count != UINT8_MAX;
    pacer.advance(1);
  }
  return counts;
}

inline bool may_be_within(const Profile& a, const Profile& b, Length k, Metric metric) {
  int difference = 0;
  for (std::size_t i = 0; i < a.size(); ++i) difference += std::abs(a[i] - b[i]);
  return difference <= k * (transposes(metric) ? 8 : 6);
}

}  // namespace editdist
