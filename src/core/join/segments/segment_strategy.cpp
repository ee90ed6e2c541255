#include "core/join/segments/segment_strategy.h"

#include <algorithm>
#include <bit>
#include <cassert>

#include "core/join/segments/tuning.h"

namespace editdist {

Estimate SegmentStrategy::plan(const Task& task) {
  Tuning tuning = tune(task);
  plan_with(task, std::move(tuning.segmentation));
  return tuning.estimate;
}

void SegmentStrategy::plan_with(const Task& task, Segmentation segmentation) {
  assert(segmentation.cuts.back() == task.chunk->length());
  task_ = task;
  segmentation_ = std::move(segmentation);
}

void SegmentStrategy::index(Group first, Group last) {
  assert(first < last && last <= task_.chunk->groups());
  first_indexed_ = first;
  last_indexed_ = last;
  resize_empty(stamps_, last - first);
  last_stamp_ = UINT32_MAX;  // So that the first probe clears them.
  planned_length_ = -1;
  matches_.resize(matches_per_batch + hits_per_batch * stretch_entries);
  verifier_.aim(*task_.chunk, segmentation_.metric, segmentation_.k, first, last);
  build_index();
}

void SegmentStrategy::build_index() {
  indexed_ =
      index_.build(*task_.chunk, first_indexed_, last_indexed_, *task_.retired, segmentation_);
  retired_before_index_ = task_.retired->count();
}

void SegmentStrategy::probe(const Chunk& probes, Group first, Group last) {
  assert(first <= last && last <= probes.groups());
  probes_ = &probes;
  next_probe_ = first;
  last_probe_ = last;
  is_triangular_ = task_.is_triangular && probes_ == task_.chunk;
  pending_ = {};
  verifier_.forget_probe();
  if (last - first >= UINT32_MAX - last_stamp_) {
    std::ranges::fill(stamps_, 0);
    last_stamp_ = 0;
  }
  stamp_offset_ = last_stamp_ + 1 - first;
  last_stamp_ += last - first;

  const Length difference = probes.length() - task_.chunk->length();
  if (std::abs(difference) > length_slack(segmentation_.k, segmentation_.metric) &&
      segmentation_.k != unbounded) {
    next_probe_ = last;
  } else if (std::exchange(planned_length_, probes.length()) != probes.length()) {
    key_maker_.plan_for_probing(segmentation_, probes.length());
    signature_limit_ = signature_limit(segmentation_.k, difference, segmentation_.metric);
  }
}

std::span<const Match> SegmentStrategy::next_matches() {
  std::array<Hit, hits_per_batch + 1> hits;
  for (found_ = 0; found_ < matches_per_batch;) {
    if (pending_.empty()) {
      if (next_probe_ == last_probe_) break;
      // Retired groups cost little each, but could come to outnumber the others without limit.
      if (task_.retired->count() - retired_before_index_ > indexed_ / 2) build_index();
      if (indexed_ == 0) break;
      look_up_batch();
    }
    const std::size_t count =
        index_.scan(pending_, signature_limit_, std::span(hits).first(hits_per_batch));
    if (count == 0) continue;
    hits[count] = {};
    std::span<Match> candidates = candidates_of(std::span(hits).first(count));
    if (index_.has_whole_signatures()) candidates = with_close_signatures(candidates);
    candidates = without_repeats(candidates);
    task_.counts->verified += std::ssize(candidates);
    found_ += verifier_.keep_matches(candidates, *probes_);
  }
  return std::span(matches_).first(found_);
}

void SegmentStrategy::look_up_batch() {
  const std::size_t count = key_maker_.count();
  const auto probes = std::min<Group>(keys_per_batch / (count + 1) + 1, last_probe_ - next_probe_);
  batch_begin_ = std::exchange(next_probe_, next_probe_ + probes);
  keys_.resize(probes * count);
  key_maker_.make(*probes_, batch_begin_, next_probe_, keys_.data());
  for (const std::uint64_t key : keys_) index_.prefetch(key);
  signatures_.resize(probes);
  find_signatures(*probes_, batch_begin_, signatures_);

  lookups_.resize(keys_.size() + 1);
  Lookup* next = lookups_.data();
  std::int64_t entries = 0;
  for (Group i = 0; i < probes; ++i) {
    const Signature signature = signatures_[i];
    for (const std::uint64_t key : std::span(keys_).subspan(i * count, count)) {
      Lookup lookup = index_.look_up(key, signature, batch_begin_ + i);
      if (is_triangular_) index_.stop_after_probe(lookup);
      entries += lookup.end - lookup.begin;
      *next = lookup;
      next += lookup.begin != lookup.end;
    }
  }
  *next = {};
  pending_ = {lookups_.data(), next};
  task_.counts->candidates += entries;
  pacer_.advance(probes * (key_maker_.work() + probes_->length() / 8) + entries / 8);
}

// Like the scan, this moves on by arithmetic. It reads one hit past the end.
std::span<Match> SegmentStrategy::candidates_of(std::span<const Hit> hits) {
  const Group* const groups = index_.groups();
  Match* const first = &matches_[found_];
  Match* next = first;
  const Hit* hit = hits.data();
  for (std::uint32_t bits = hit->bits; bits != 0;) {
    *next++ = {groups[hit->first + std::countr_zero(bits)], hit->probe};
    bits &= bits - 1;
    const std::uint32_t is_last = bits == 0;
    bits |= -is_last & hit[1].bits;
    hit += is_last;
  }
  pacer_.advance(2 * (next - first));
  return {first, next};
}

std::span<Match> SegmentStrategy::with_close_signatures(std::span<Match> candidates) const {
  std::size_t kept = 0;
  for (const Match pair : candidates) {
    candidates[kept] = pair;
    const Signature difference =
        index_.whole_signature(pair.indexed) ^ signatures_[pair.probe - batch_begin_];
    kept += std::popcount(difference) <= signature_limit_;
  }
  return candidates.first(kept);
}

// Also drops retired groups, and those that a triangular task does not want.
std::span<Match> SegmentStrategy::without_repeats(std::span<Match> candidates) {
  const Length length = task_.chunk->length();
  const std::uint8_t* const strings = task_.chunk->narrow(0);
  std::uint32_t* const stamps = stamps_.data();
  const Group first = first_indexed_;
  for (const Match pair : candidates) {
    __builtin_prefetch(&stamps[pair.indexed - first]);
    __builtin_prefetch(strings + pair.indexed * length);
    __builtin_prefetch(strings + pair.indexed * length + 15);
  }

  const std::uint32_t offset = stamp_offset_;
  const Group any_later = is_triangular_ ? 0 : UINT32_MAX;
  std::size_t kept = 0;
  for (const Match pair : candidates) {
    const std::uint32_t stamp = offset + pair.probe;
    const bool is_new = std::exchange(stamps[pair.indexed - first], stamp) != stamp;
    const bool is_wanted = pair.indexed <= (pair.probe | any_later);
    candidates[kept] = pair;
    kept += is_new & is_wanted;
  }
  candidates = candidates.first(kept);
  if (task_.retired->count() == retired_before_index_) return candidates;
  const auto gone = std::remove_if(candidates.begin(), candidates.end(), [&](Match pair) {
    return task_.retired->contains(pair.indexed);
  });
  return {candidates.begin(), gone};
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
}

std::size_t SegmentStrategy::bytes() const {
  return index_.bytes() + verifier_.bytes() + key_maker_.bytes() +
         bytes_held(stamps_, signatures_, keys_, lookups_, matches_);
}

}  // namespace editdist
