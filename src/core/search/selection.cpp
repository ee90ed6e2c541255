// The greedy selection, run on a batch at a time with a third outcome. In order of rank, a
// candidate is skipped if it overlaps a taken one; is in doubt if it overlaps one in doubt, or may
// overlap one still to come; and is taken otherwise. Only those in doubt can change their fate.
//
// Doubt spreads to the left only onto a greater distance or a shorter match, since on a tie the
// earlier start wins. There are at most (k + 1)^2 such pairs, so what is pending is bounded by the
// pattern and k alone, and is a few pattern lengths on all but contrived text. A batch is at least
// four times what the last left over, which keeps the work for a candidate at O(log batch + m).
#include "core/search/selection.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <numeric>

namespace editdist {
namespace {

namespace fate {
constexpr std::uint8_t skipped = 0;
constexpr std::uint8_t in_doubt = 1;
constexpr std::uint8_t taken = 2;
}  // namespace fate

}  // namespace

void DisjointSelection::add(const Occurrence& candidate) {
  pending_.push_back(candidate);
  if (pending_.size() < batch_) return;
  settle(candidate.end + 1 - longest_);
  batch_ = std::max(least_batch, 4 * pending_.size());
}

void DisjointSelection::finish() { settle(std::numeric_limits<Length>::max()); }

void DisjointSelection::settle(Length horizon) {
  by_rank_.resize(pending_.size());
  std::iota(by_rank_.begin(), by_rank_.end(), 0);
  std::sort(by_rank_.begin(), by_rank_.end(), [&](std::int32_t a, std::int32_t b) {
    pacer_.advance(1);
    return outranks(pending_[a], pending_[b]);
  });

  // Two candidates overlap exactly if some pending end lies in both. So it is enough to know, for
  // each of those ends, the fate of the candidates that cover it.
  cover_.assign(pending_.size(), fate::skipped);
  fates_.assign(pending_.size(), fate::skipped);
  for (const std::int32_t last : by_rank_) {
    pacer_.advance(1);
    if (cover_[last] == fate::taken) continue;
    const Occurrence& candidate = pending_[last];
    const auto first =
        std::partition_point(pending_.begin(), pending_.begin() + last,
                             [&](const Occurrence& other) { return other.end <= candidate.start; });
    std::uint8_t* const ends = cover_.data() + (first - pending_.begin());
    const Length count = cover_.data() + last + 1 - ends;
    pacer_.advance(count / 16);
    if (std::memchr(ends, fate::taken, count) != nullptr) continue;
    const bool is_in_doubt =
        candidate.end > horizon || std::memchr(ends, fate::in_doubt, count) != nullptr;
    fates_[last] = is_in_doubt ? fate::in_doubt : fate::taken;
    std::memset(ends, fates_[last], count);
  }

  // One that is taken waits its turn behind any in doubt, and will be taken again.
  std::size_t kept = 0;
  for (std::size_t i = 0; i < pending_.size(); ++i) {
    if (fates_[i] == fate::taken && kept == 0) {
      (*sink_)(pending_[i]);
    } else if (fates_[i] != fate::skipped) {
      pending_[kept++] = pending_[i];
    }
  }
  pending_.resize(kept);
}

}  // namespace editdist
