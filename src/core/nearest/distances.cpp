#include "core/nearest/distances.h"

#include <algorithm>

namespace editdist {

std::span<const Verified> Distances::within(Length bound, const Candidates& candidates) {
  // In nanoseconds: a call, and a few for each word of the matrix.
  const Length one_by_one =
      20 + 5 * candidates.length * (1 + std::min(std::ssize(probe_), bound) / word_bits);
  const auto size = static_cast<double>(candidates.members.size());
  if (LaneVerifier::time(std::ssize(probe_), candidates.length, size, metric_) <
      size * one_by_one) {
    return lanes_.within(bound, candidates.strings, candidates.length, candidates.members);
  }
  verified_.clear();
  for (const Member member : candidates.members) {
    const Length distance =
        comparer_.bounded_distance(candidates.string(member), probe_, bound, metric_);
    if (distance <= bound) verified_.push_back({member, static_cast<std::uint32_t>(distance)});
    pacer_.advance(one_by_one / 3);
  }
  return verified_;
}

}  // namespace editdist
