// What EXPLAIN ANALYZE reports about the join, summed over scans and processes.
#pragma once

#include <algorithm>
#include <cstdint>

#include "core/join/strategy.h"

namespace editdist {

struct JoinStatistics {
  MatchCounts counts;
  std::int64_t spilled_batches = 0;
  std::int64_t spilled_bytes = 0;
  std::int64_t routed_classes = 0;  // In any one scan.
  std::int64_t peak_memory = 0;     // Of any one process.

  void add(const JoinStatistics& other) {
    counts.candidates += other.counts.candidates;
    counts.verified += other.counts.verified;
    counts.matches += other.counts.matches;
    spilled_batches += other.spilled_batches;
    spilled_bytes += other.spilled_bytes;
    routed_classes = std::max(routed_classes, other.routed_classes);
    peak_memory = std::max(peak_memory, other.peak_memory);
  }
};

}  // namespace editdist
