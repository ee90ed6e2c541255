// The distances from one probe to 32 strings of one length at a time, whatever the bound.
//
// The strings are transposed, so that a vector holds one character of each, and each has a 16-bit
// lane for its column of the matrix (distance/column.h), as in Hyyrö, Fredriksson and Navarro,
// "Increased Bit-Parallelism for Approximate and Multiple String Matching". A longer probe is taken
// 16 rows at a time. Two bytes are equal if both their halves are, so a match mask is the
// intersection of two lookups in tables of 16, which a byte shuffle makes for all strings at once.
#pragma once

#include <array>
#include <span>

#include "core/join/counts/shared_counts.h"
#include "core/metric.h"

namespace editdist {

struct Verified {
  Member member;
  std::uint32_t distance;
};

class LaneVerifier {
 public:
  // Longer strings are better served by the kernels that keep to a band.
  static constexpr Length longest = 256;
  static constexpr std::size_t lanes = 32;
  // So many bytes after each string must be readable.
  static constexpr std::size_t padding = 15;

  // In nanoseconds. Infinite if the lengths or the CPU are unsuited.
  static double time(Length probe_length, Length length, double candidates, Metric metric);

  // The probe must stay in place.
  void aim(Bytes probe, Metric metric);

  // The candidates within the bound, in their order, and valid until the next call. Member i is at
  // strings + i * length. time() must be finite.
  std::span<const Verified> within(Length bound, const std::uint8_t* strings, Length length,
                                   std::span<const Member> candidates);

  std::size_t bytes() const { return bytes_held(verified_); }
  void release_memory() { release(verified_); }

  // For eight rows: the rows whose character has each low half, and each high half.
  struct Halves {
    std::array<std::uint8_t, 16> low;
    std::array<std::uint8_t, 16> high;
  };

 private:
  Bytes probe_;
  Metric metric_ = Metric::levenshtein;
  std::array<Halves, longest / 8> masks_{};
  Buffer<Verified> verified_;
  Pacer pacer_;
};

}  // namespace editdist
