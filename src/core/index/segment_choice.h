// Which of its segments a lookup reads.
//
// Any k + 1 of the max_distance + 1 will do (key_lookup.h), so the choice affects only speed. A
// segment that many values share, such as the domain of an e-mail address, is best left out.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "core/index/segment_keys.h"

namespace editdist {

inline constexpr int most_segments = segment_key::largest_max_distance + 1;

// For each segment, how common its characters are among the values. Any numbers are valid.
using SegmentWeights = std::array<std::uint8_t, most_segments>;

// From a sample of the values, for patterns like these. All 0 if the last segments are the best.
SegmentWeights weigh_segments(std::span<const Bytes> patterns, std::span<const Bytes> sample,
                              int max_distance, const Encoding& encoding);

// Starts with the numbers of the bound + 1 lightest segments, in falling order. Of equal weights it
// takes the later segment.
std::array<int, most_segments> choose_segments(const SegmentWeights& weights, int bound,
                                               int max_distance);

}  // namespace editdist
