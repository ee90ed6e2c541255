#include "core/join/segments/verifier.h"

#include <algorithm>

namespace editdist {
namespace {

// Only a transposition across other edits is beyond osa. It costs at least 2, and two
// substitutions do the same for 1 more, so osa is at most one and a half times damerau.
ShortVerifier find_screen(Length length, Metric metric, Length k) {
  return metric == Metric::damerau ? find_short_verifier(length, Metric::osa, k + k / 2) : nullptr;
}

}  // namespace

double Verifier::typical_time(Length length, Metric metric, Length k) {
  const double cells = (k + 1.0) * (k + 1.0);
  if (find_short_verifier(length, metric, k) != nullptr) return 2 + cells / 3;
  if (find_screen(length, metric, k) != nullptr) return 10 + cells;
  const double words = length * (1 + std::min(length, k) / 64.0);
  return 20 + 2 * std::min(cells, words);
}

void Verifier::aim(const Chunk& chunk, Metric metric, Length k, Group first, Group last) {
  chunk_ = &chunk;
  metric_ = metric;
  k_ = k;
  short_verifier_ = find_short_verifier(chunk.length(), metric, k);
  screen_ = find_screen(chunk.length(), metric, k);
  first_ = first;
  resize_empty(profiles_, chunk.length() >= shortest_profiled && k != unbounded ? last - first : 0);
  for (Group i = 0; i < profiles_.size(); ++i) {
    profiles_[i] = profile_of(chunk.value(first + i).narrow);
    pacer_.advance(chunk.length());
  }
}

template <class Test>
std::size_t Verifier::keep_if(std::span<Match> candidates, Test test) {
  // A kernel polls only within a call, which may be just too short to get that far.
  const Length work = 8 + chunk_->length() * (1 + std::min(k_, chunk_->length()) / 16);
  std::size_t kept = 0;
  for (const Match pair : candidates) {
    if (test(pair)) candidates[kept++] = pair;
    pacer_.advance(work);
  }
  return kept;
}

std::size_t Verifier::keep_matches(std::span<Match> candidates, const Chunk& probes) {
  if (k_ == unbounded) return candidates.size();

  const auto narrow_match = [&](Match pair) {
    const Bytes probe = probes.value(pair.probe).narrow;
    const Bytes candidate = chunk_->value(pair.indexed).narrow;
    if (k_ == 0) return std::ranges::equal(candidate, probe);
    if (!profiles_.empty()) {
      if (std::exchange(profiled_, probe.data()) != probe.data()) profile_ = profile_of(probe);
      if (!may_be_within(profiles_[pair.indexed - first_], profile_, k_, metric_)) return false;
    }
    return narrow_.bounded_distance(candidate, probe, k_, metric_) <= k_;
  };
  const auto wide_match = [&](Match pair) {
    const Bytes probe = probes.wide(pair.probe);
    const Bytes candidate = chunk_->wide(pair.indexed);
    return probe.empty() || candidate.empty() ||
           wide_.bounded_distance(candidate, probe, k_, metric_) <= k_;
  };

  if (screen_ != nullptr) candidates = candidates.first(screen_(*chunk_, probes, candidates));
  const std::size_t kept = short_verifier_ != nullptr ? short_verifier_(*chunk_, probes, candidates)
                                                      : keep_if(candidates, narrow_match);
  return chunk_->has_wide() && probes.has_wide() ? keep_if(candidates.first(kept), wide_match)
                                                 : kept;
}

}  // namespace editdist
