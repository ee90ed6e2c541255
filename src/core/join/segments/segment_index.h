// A hash table from keys to the groups that have them, laid out for vector scans.
//
// An entry holds no key. It holds the group's signature XOR the key, and a lookup compares that
// with the probe's signature XOR its key. Equal keys cancel and leave the signature test. Unequal
// keys in one bucket leave noise, which nearly always fails it. Under a bound so
// large that noise would often pass, the signatures are left out and the keys must be equal.
#pragma once

#include <cstdint>
#include <span>

#include "core/hash.h"
#include "core/join/chunk.h"
#include "core/join/segments/segments.h"
#include "core/join/segments/signature_scan.h"

namespace editdist {

class SegmentIndex {
 public:
  static constexpr double bytes_per_entry = 14;

  static bool tests_signatures(const Segmentation& segmentation);

  void build(const Chunk& chunk, std::span<const Group> groups, const Segmentation& segmentation);
  void clear();

  // A lookup is two dependent cache misses, so callers take these steps for many keys at once.
  void prefetch(std::uint64_t key) const { __builtin_prefetch(&starts_[bucket(key)]); }
  Lookup look_up(std::uint64_t key, std::uint64_t signature) const {
    const std::uint32_t* start = &starts_[bucket(key)];
    __builtin_prefetch(&signatures_[start[0]]);
    return {(signature & signature_mask_) ^ key, start[0], start[1]};
  }

  // Leaves out most of the entries of later groups. Those of a bucket are in the order of theirs.
  void stop_after(Group group, Lookup& lookup) const {
    constexpr std::uint32_t scanned_at_once = 16;
    for (std::uint32_t low = lookup.begin; lookup.end - low > scanned_at_once;) {
      const std::uint32_t middle = low + (lookup.end - low) / 2;
      (groups_[middle] > group ? lookup.end : low) = middle;
    }
  }

  // The limit with which to scan the buckets, given that of the signature test.
  int scan_limit(int signature_limit) const { return signature_mask_ != 0 ? signature_limit : 0; }

  const std::uint64_t* signatures() const { return signatures_.data(); }
  Group group(std::uint32_t entry) const { return groups_[entry]; }
  std::uint32_t largest_bucket() const { return largest_bucket_; }
  std::size_t bytes() const { return bytes_held(starts_, signatures_, groups_); }

 private:
  std::uint32_t bucket(std::uint64_t key) const { return hash_slot(key, buckets_); }

  std::uint64_t signature_mask_ = 0;
  std::uint32_t buckets_ = 0;
  std::uint32_t largest_bucket_ = 0;
  Buffer<std::uint32_t> starts_;  // Of each bucket, and then the end.
  Buffer<std::uint64_t> signatures_;
  Buffer<Group> groups_;
};

}  // namespace editdist
