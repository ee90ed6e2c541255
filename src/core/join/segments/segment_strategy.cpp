#include "core/join/segments/segment_strategy.h"

#include <algorithm>

#include "core/join/segments/signature.h"
#include "core/join/segments/tuning.h"

namespace editdist {
namespace {

// Set by the self-join of a million names: enough to overlap the cache misses of each step, and
// few enough to stay in the first-level cache.
constexpr std::size_t keys_per_batch = 128;
constexpr std::size_t candidates_per_batch = 128;
constexpr std::size_t matches_per_batch = 256;

}  // namespace

Estimate SegmentStrategy::plan(const Task& task) {
  Tuning tuning = tune(task);
  plan_with(task, std::move(tuning.segmentation));
  return tuning.estimate;
}

void SegmentStrategy::plan_with(const Task& task, Segmentation segmentation) {
  task_ = task;
  segmentation_ = std::move(segmentation);
}

void SegmentStrategy::index(Group first, Group last) {
  stamps_.assign(last - first, 0);
  stamp_ = 0;
  first_indexed_ = first;
  last_indexed_ = last;
  planned_length_ = -1;
  verifier_.aim(*task_.chunk, segmentation_.metric, segmentation_.k, first, last);
  build_index();
}

void SegmentStrategy::build_index() {
  Buffer<Group> groups;
  groups.reserve(last_indexed_ - first_indexed_);
  for (Group group = first_indexed_; group < last_indexed_; ++group) {
    if (!task_.retired->contains(group)) groups.push_back(group);
  }
  index_.build(*task_.chunk, groups, segmentation_);
  indexed_ = groups.size();
  retired_before_index_ = task_.retired->count();
  candidates_.clear();
  candidates_.resize(candidates_per_batch + index_.largest_bucket() + scan_overrun);
  pending_ = {};
}

void SegmentStrategy::probe(const Chunk& probes, Group first, Group last) {
  probes_ = &probes;
  is_triangular_ = task_.is_triangular && probes_ == task_.chunk;
  next_probe_ = first;
  last_probe_ = stamped_probe_ = last;
  shares_.clear();
  pending_ = {};
  if (planned_length_ != probes.length()) {
    key_maker_.plan_for_probing(segmentation_, probes.length());
    planned_length_ = probes.length();
    signature_limit_ = index_.scan_limit(signature_limit(
        segmentation_.k, probes.length() - task_.chunk->length(), segmentation_.metric));
  }
}

std::span<const Match> SegmentStrategy::next_matches() {
  matches_.clear();
  if (next_probe_ == last_probe_) return {};
  // Retired groups cost little each, but could come to outnumber the others without limit.
  if (task_.retired->count() - retired_before_index_ > indexed_ / 2) build_index();
  if (indexed_ == 0) return {};

  const std::size_t keys = key_maker_.count();
  while (next_probe_ < last_probe_ && matches_.size() < matches_per_batch) {
    if (pending_.empty()) look_up_batch();
    gather(next_probe_++, pending_.first(keys));
    pending_ = pending_.subspan(keys);
  }
  verify_gathered();
  return matches_;
}

void SegmentStrategy::look_up_batch() {
  const std::size_t keys = key_maker_.count();
  const std::size_t probes =
      std::min<std::size_t>(keys_per_batch / keys + 1, last_probe_ - next_probe_);
  keys_.resize(probes * keys);
  lookups_.resize(probes * keys);
  for (std::size_t i = 0; i < probes; ++i) {
    key_maker_.make(*probes_, next_probe_ + i, &keys_[i * keys]);
    for (std::size_t at = i * keys; at < (i + 1) * keys; ++at) index_.prefetch(keys_[at]);
  }
  std::int64_t entries = 0;
  for (std::size_t i = 0; i < probes; ++i) {
    const std::uint64_t signature = signature_of(probes_->value(next_probe_ + i).narrow);
    for (std::size_t at = i * keys; at < (i + 1) * keys; ++at) {
      Lookup lookup = index_.look_up(keys_[at], signature);
      if (is_triangular_) index_.stop_after(next_probe_ + i, lookup);
      entries += lookup.end - lookup.begin;
      lookups_[at] = lookup;
    }
  }
  pending_ = lookups_;
  task_.counts->candidates += entries;
  pacer_.advance(static_cast<Length>(probes) * key_maker_.work() + entries / 4);
}

void SegmentStrategy::advance_stamp() {
  if (++stamp_ != 0) return;
  std::ranges::fill(stamps_, 0);
  stamp_ = 1;
}

void SegmentStrategy::gather(Group probe, std::span<const Lookup> lookups) {
  while (!lookups.empty()) {
    const std::size_t begin = shares_.empty() ? 0 : shares_.back().end;
    const std::size_t close = scan_signatures(index_.signatures(), lookups, signature_limit_,
                                              candidates_per_batch - begin, &candidates_[begin]);
    if (close == 0) break;
    shares_.push_back({probe, static_cast<std::uint32_t>(begin + close)});
    if (begin + close >= candidates_per_batch) verify_gathered();
  }
}

void SegmentStrategy::verify_gathered() {
  if (shares_.empty()) return;
  const std::span<std::uint32_t> candidates(candidates_.data(), shares_.back().end);
  for (std::uint32_t& candidate : candidates) {
    candidate = index_.group(candidate);
    __builtin_prefetch(&stamps_[candidate - first_indexed_]);
    __builtin_prefetch(task_.chunk->narrow(candidate));
  }
  pacer_.advance(2 * std::ssize(candidates));

  std::size_t begin = 0;
  for (const auto [probe, end] : shares_) {
    // A probe with many candidates has a share in several batches.
    if (probe != std::exchange(stamped_probe_, probe)) advance_stamp();
    const std::uint32_t stamp = stamp_;
    const std::span<Group> own = candidates.subspan(begin, end - begin);
    const Group last_wanted = is_triangular_ ? probe : last_indexed_;
    std::size_t fresh = 0;
    for (const Group group : own) {
      own[fresh] = group;
      const bool is_new = std::exchange(stamps_[group - first_indexed_], stamp) != stamp;
      const bool is_live = !task_.retired->contains(group);
      fresh += is_new & is_live & (group <= last_wanted);
    }
    task_.counts->verified += static_cast<std::int64_t>(fresh);
    const std::size_t kept = verifier_.keep_matches(own.first(fresh), *probes_, probe);
    for (const Group group : own.first(kept)) matches_.push_back({group, probe});
    begin = end;
  }
  shares_.clear();
}

RoutingKeys* SegmentStrategy::routing_keys(const Task& task, int level) {
  std::optional<Segmentation> segmentation = segment(task, level);
  if (!segmentation) return nullptr;
  routing_.use(std::move(*segmentation));
  return &routing_;
}

void SegmentStrategy::release_memory() {
  index_.clear();
  verifier_.release_memory();
  release(stamps_);
  release(candidates_);
  release(matches_);
}

std::size_t SegmentStrategy::bytes() const {
  return index_.bytes() + verifier_.bytes() + key_maker_.bytes() +
         bytes_held(stamps_, keys_, lookups_, candidates_, shares_, matches_);
}

}  // namespace editdist
