// A hash table from keys to the groups that have them, laid out for vector scans.
//
// An entry holds no key. It holds the group's folded signature XOR the key, and a lookup compares
// that with the probe's XOR its key. Equal keys cancel and leave the signature test. Unequal keys
// in one bucket leave noise, which nearly always fails it. Under a bound so large that noise would
// often pass, the signatures are left out and the keys must be equal.
#pragma once

#include <cstdint>
#include <span>

#include "core/hash.h"
#include "core/join/retired.h"
#include "core/join/segments/segments.h"
#include "core/join/segments/signature.h"
#include "core/join/segments/signature_scan.h"

namespace editdist {

// Which tests of signatures are worth their time.
struct SignatureTests {
  explicit SignatureTests(const Segmentation& segmentation);

  bool folded;  // In the scan.
  bool whole;   // On what passes that.
};

class SegmentIndex {
 public:
  static double bytes_per_group(const Segmentation& segmentation);

  // Of the groups first .. last - 1, those that are not retired. Returns how many.
  Group build(const Chunk& chunk, Group first, Group last, const RetiredGroups& retired,
              const Segmentation& segmentation);
  void clear();

  // A lookup is two dependent cache misses, so callers take these steps for many keys at once.
  void prefetch(std::uint64_t key) const { __builtin_prefetch(&starts_[bucket(key)]); }
  Lookup look_up(std::uint64_t key, Signature signature, Group probe) const {
    const std::uint32_t* start = &starts_[bucket(key)];
    __builtin_prefetch(&entries_[start[0]]);
    __builtin_prefetch(&entries_[start[0] + stretch_entries - 1]);
    return {start[0], start[1], entry_for(key, signature), probe};
  }

  // Leaves out most of the entries of groups after the probe. A bucket is in the order of groups.
  void stop_after_probe(Lookup& lookup) const {
    constexpr std::uint32_t quicker_to_scan = 4 * stretch_entries;
    for (std::uint32_t low = lookup.begin; lookup.end - low > quicker_to_scan;) {
      const std::uint32_t middle = low + (lookup.end - low) / 2;
      (groups_[middle] > lookup.probe ? lookup.end : low) = middle;
    }
  }

  // `limit` is that of the signature test.
  std::size_t scan(std::span<Lookup>& lookups, int limit, std::span<Hit> hits) const {
    return scan_signatures(entries_.data(), lookups, signature_mask_ != 0 ? limit : 0, hits);
  }

  const Group* groups() const { return groups_.data(); }  // By entry.
  bool has_whole_signatures() const { return !signatures_.empty(); }
  Signature whole_signature(Group group) const { return signatures_[group - first_]; }
  std::size_t bytes() const { return bytes_held(starts_, entries_, groups_, signatures_); }

 private:
  std::uint32_t bucket(std::uint64_t key) const { return hash_slot(key, buckets_); }
  std::uint32_t entry_for(std::uint64_t key, Signature signature) const {
    return (folded(signature) & signature_mask_) ^ static_cast<std::uint32_t>(key);
  }

  std::uint32_t signature_mask_ = 0;
  std::uint32_t buckets_ = 0;
  Buffer<std::uint32_t> starts_;  // Of each bucket, and then the end.
  Buffer<std::uint32_t> entries_;
  Buffer<Group> groups_;
  Group first_ = 0;
  Buffer<Signature> signatures_;  // From that group on.
};

}  // namespace editdist
