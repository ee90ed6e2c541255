// Verifies many short candidates, without a branch.
//
// This is Ukkonen's diagonal transition ("Algorithms for Approximate String Matching") on bit
// masks. One vector comparison finds all the mismatches of a diagonal, and sliding along it to the
// next mismatch is one instruction. The cost is (k + 1)^2 steps whatever the strings hold.
#pragma once

#include <span>

#include "core/join/strategy.h"

namespace editdist {

// Moves to the front the candidates whose narrow strings are within k, and returns
// how many. The lengths differ by at most k.
using ShortVerifier = std::size_t (*)(const Chunk& chunk, const Chunk& probes,
                                      std::span<Match> candidates);

// For candidates of that length. Null if they are too long, k is too large, or the metric or the
// CPU is unsuited.
ShortVerifier find_short_verifier(Length length, Metric metric, Length k);

}  // namespace editdist
