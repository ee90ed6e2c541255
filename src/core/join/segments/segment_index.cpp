#include "core/join/segments/segment_index.h"

#include <algorithm>
#include <numeric>

#include "core/distance/distance.h"

namespace editdist {
namespace {

// Set by the self-join of a million names: fuller buckets keep the directory in the cache.
constexpr std::uint32_t entries_per_bucket = 4;

// Noise in 32 bits has at most 10 of them set in one entry of 40, and 6 in one of 4,000. In 64 bits
// it has at most 28 in one of 5.
constexpr int greatest_folded_limit = 10;
constexpr int greatest_limit_for_folded_alone = 6;
constexpr int greatest_whole_limit = 28;

// Enough to overlap the cache misses of building.
constexpr std::size_t keys_per_batch = 256;

}  // namespace

SignatureTests::SignatureTests(const Segmentation& segmentation) {
  const int limit = signature_limit(segmentation.k, 0, segmentation.metric);
  // Without segments, a bucket has little but the one key.
  const bool are_alone = segmentation.intact == 0 && limit < 64;
  folded = limit <= greatest_folded_limit || (are_alone && limit < 16);
  whole = limit > greatest_limit_for_folded_alone && (limit <= greatest_whole_limit || are_alone);
}

double SegmentIndex::bytes_per_group(const Segmentation& segmentation) {
  constexpr double per_entry = sizeof(std::uint32_t) * (2 + 1.0 / entries_per_bucket);
  return keys_per_string(segmentation.k, segmentation.intact) * per_entry +
         (SignatureTests(segmentation).whole ? sizeof(Signature) : 0);
}

Group SegmentIndex::build(const Chunk& chunk, Group first, Group last, const RetiredGroups& retired,
                          const Segmentation& segmentation) {
  KeyMaker maker;
  maker.plan_for_indexing(segmentation);
  const std::size_t count = maker.count();
  const Group batch = keys_per_batch / count + 1;
  Buffer<std::uint64_t> keys(batch * count);
  Buffer<Signature> batch_signatures(batch);

  Group live = 0;
  for (Group group = first; group < last; ++group) live += !retired.contains(group);
  const std::uint32_t entries = live * count;
  const SignatureTests tests(segmentation);
  signature_mask_ = tests.folded ? UINT32_MAX : 0;
  buckets_ = entries / entries_per_bucket + 1;
  first_ = first;
  resize_empty(signatures_, tests.whole ? last - first : 0);
  resize_empty(starts_, buckets_ + 1);
  resize_empty(groups_, entries);
  resize_empty(entries_, entries + stretch_entries);
  std::ranges::fill(starts_, 0);
  std::ranges::fill(std::span(entries_).subspan(entries), 0);

  // Making the keys twice is quicker than keeping them.
  Pacer pacer;
  const auto for_each_key = [&](bool signs, auto visit) {
    for (Group from = first; from < last; from += batch) {
      const Group size = std::min(batch, last - from);
      const std::span signatures = tests.whole ? std::span(signatures_).subspan(from - first, size)
                                               : std::span(batch_signatures).first(size);
      if (signs) find_signatures(chunk, from, signatures);
      maker.make(chunk, from, from + size, keys.data());
      for (const std::uint64_t key : std::span(keys).first(size * count)) prefetch(key);
      for (Group i = 0; i < size; ++i) {
        if (retired.contains(from + i)) continue;
        for (const std::uint64_t key : std::span(keys).subspan(i * count, count)) {
          visit(key, from + i, signatures[i]);
        }
      }
      pacer.advance(size * (3 * maker.work() + chunk.length() / 8));
    }
  };

  // A counting sort. starts_[b + 1] holds the size of bucket b, then its start, then its end.
  for_each_key(false,
               [&](std::uint64_t key, Group, const Signature&) { ++starts_[bucket(key) + 1]; });
  std::exclusive_scan(starts_.begin(), starts_.end(), starts_.begin(), std::uint32_t{0});
  for_each_key(true, [&](std::uint64_t key, Group group, Signature signature) {
    const std::uint32_t entry = starts_[bucket(key) + 1]++;
    entries_[entry] = entry_for(key, signature);
    groups_[entry] = group;
  });
  return live;
}

void SegmentIndex::clear() {
  release(starts_);
  release(entries_);
  release(groups_);
  release(signatures_);
}

}  // namespace editdist
