// Estimates how many strings of a column are near one another, or near a pattern, from a sample.
//
// A sample of a hundred strings seldom holds a match, since the shares of interest are 1e-3 to
// 1e-7. So each estimate counts matches where there are enough, and extrapolates where not.
#pragma once

#include <span>

#include "core/conditions/threshold.h"
#include "core/text.h"

namespace editdist {

// The share of pairs, one from each sample, that match without being equal. The threshold is a
// bound or a similarity. `equal_share` is the share of pairs that are equal.
double near_pair_share(std::span<const Bytes> a, std::span<const Bytes> b,
                       const Threshold& threshold, double equal_share, const Encoding& encoding);

// The share of strings that match the pattern by chance: if they had the lengths of the sample,
// and its characters in random order.
double chance_share(std::span<const Bytes> sample, Bytes pattern, const Threshold& threshold,
                    const Encoding& encoding);

}  // namespace editdist
