// Finds the entries of some buckets whose signatures are close to a probe's.
#pragma once

#include <cstdint>
#include <span>

namespace editdist {

struct Lookup {
  std::uint64_t signature;
  std::uint32_t begin;
  std::uint32_t end;
};

// A scan may read this many signatures past a bucket, and write as many entries past its results.
inline constexpr int scan_overrun = 16;

// Writes to `entries` the positions whose signatures differ from their lookup's in at most `limit`
// bits, and returns how many. Stops after the lookup that brings them to `enough`, and leaves in
// `lookups` those not yet done.
std::size_t scan_signatures(const std::uint64_t* signatures, std::span<const Lookup>& lookups,
                            int limit, std::size_t enough, std::uint32_t* entries);

}  // namespace editdist
