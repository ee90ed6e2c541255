// Chooses how to index a chunk, from a sample of it. Every choice finds the same pairs.
#pragma once

#include "core/join/chunk.h"
#include "core/join/segments.h"

namespace editdist {

struct Tuning {
  Segmentation segmentation;
  // An index that would outgrow its memory takes this many groups at a time.
  Group groups_per_pass = 0;
};

// For an index of at most `memory` bytes that will be probed `probes` times, while on average
// `live_share` of its groups are not yet retired.
Tuning tune(const Chunk& chunk, Metric metric, Length k, double probes, std::size_t memory,
            double live_share = 1);

}  // namespace editdist
