#include "core/join/segments/segment_index.h"

#include <algorithm>

#include "core/distance/distance.h"
#include "core/join/segments/signature.h"

namespace editdist {
namespace {

// Set by the self-join of a million names: fuller buckets keep the directory in the cache.
constexpr std::uint32_t entries_per_bucket = 3;

// Noise has at most this many bits set in a fifth of the entries, and at most 32 in over half.
constexpr int greatest_useful_limit = 28;

}  // namespace

bool SegmentIndex::tests_signatures(const Segmentation& segmentation) {
  if (segmentation.k == unbounded) return false;
  return segmentation.intact == 0 ||
         signature_limit(segmentation.k, 0, segmentation.metric) <= greatest_useful_limit;
}

void SegmentIndex::build(const Chunk& chunk, std::span<const Group> groups,
                         const Segmentation& segmentation) {
  KeyMaker maker;
  maker.plan_for_indexing(segmentation);
  Buffer<std::uint64_t> keys(maker.count());
  const std::uint32_t entries = groups.size() * keys.size();
  signature_mask_ = tests_signatures(segmentation) ? UINT64_MAX : 0;
  buckets_ = entries / entries_per_bucket + 1;
  resize_empty(starts_, buckets_ + 1);
  resize_empty(groups_, entries);
  resize_empty(signatures_, entries + scan_overrun);
  std::fill(starts_.begin(), starts_.end(), 0);
  std::fill(signatures_.begin() + entries, signatures_.end(), 0);

  // A counting sort. starts_[b + 1] holds the size of bucket b, then its start, then its end.
  // Making the keys twice is quicker than keeping them.
  Pacer pacer;
  for (const Group group : groups) {
    maker.make(chunk, group, keys.data());
    for (const std::uint64_t key : keys) ++starts_[bucket(key) + 1];
    pacer.advance(2 * maker.work());
  }
  largest_bucket_ = *std::max_element(starts_.begin(), starts_.end());
  std::uint32_t start = 0;
  for (std::uint32_t& size : starts_) start += std::exchange(size, start);
  for (const Group group : groups) {
    maker.make(chunk, group, keys.data());
    const std::uint64_t signature =
        signature_mask_ != 0 ? signature_of(chunk.value(group).narrow) : 0;
    for (const std::uint64_t key : keys) {
      const std::uint32_t entry = starts_[bucket(key) + 1]++;
      signatures_[entry] = signature ^ key;
      groups_[entry] = group;
    }
    pacer.advance(4 * maker.work());
  }
}

void SegmentIndex::clear() {
  release(starts_);
  release(signatures_);
  release(groups_);
}

}  // namespace editdist
