// A 64-bit summary of the characters of a string, which rejects most candidates unread.
//
// Characters fall into 32 classes. Each class has two bits: its count modulo 4, in Gray code, so
// that a count that changes by one flips exactly one bit. An insertion or deletion therefore flips
// one bit, a substitution at most two and a transposition none. Strings whose signatures differ in
// more bits than k edits can flip are more than k apart.
#pragma once

#include <cstdint>
#include <cstdlib>

#include "core/metric.h"
#include "core/text.h"

namespace editdist {

inline std::uint64_t signature_of(Bytes text) {
  std::uint32_t ones = 0;
  std::uint32_t twos = 0;
  for (const std::uint8_t character : text) {
    const std::uint32_t bit = std::uint32_t{1} << (character % 32);
    twos ^= ones & bit;
    ones ^= bit;
  }
  return (std::uint64_t{twos} << 32) | (twos ^ ones);
}

// The most bits that differ between strings within k. At least `length_difference` of the edits
// are insertions or deletions.
inline int signature_limit(Length k, Length length_difference, Metric metric) {
  const Length bits = metric == Metric::indel ? k : 2 * k - std::abs(length_difference);
  return static_cast<int>(bits < 64 ? bits : 64);
}

}  // namespace editdist
