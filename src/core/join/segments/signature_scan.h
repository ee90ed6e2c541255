// Finds the entries of some buckets whose folded signatures are close to their probe's.
//
// Buckets are of all sizes and few entries are close, so any branch on either would often be
// mispredicted. The scan has none: each turn of one loop tests a *stretch* of entries, and moves on
// by arithmetic. That also lets the cache misses of many buckets overlap.
#pragma once

#include <cstdint>
#include <span>

namespace editdist {

// Entries begin .. end - 1, which are not none.
struct Lookup {
  std::uint32_t begin;
  std::uint32_t end;
  std::uint32_t signature;
  std::uint32_t probe;
};

// A scan may read this many signatures past a bucket.
inline constexpr std::uint32_t stretch_entries = 16;

// A stretch with close entries: for each bit i that is set, first + i.
struct Hit {
  std::uint32_t first;
  std::uint32_t bits;
  std::uint32_t probe;
};

// Finds the signatures that differ from their lookup's in at most `limit` bits, until the lookups
// are done or `hits` is full, and returns how many hits there are. Leaves in `lookups` what is yet
// to do. There must be a spare lookup past their end.
std::size_t scan_signatures(const std::uint32_t* signatures, std::span<Lookup>& lookups, int limit,
                            std::span<Hit> hits);

}  // namespace editdist
