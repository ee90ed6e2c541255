// A 64-bit summary of the characters of a string, which rejects most candidates unread.
//
// Characters fall into 32 classes. Each class has two bits: its count modulo 4, in Gray code, so
// that a count that changes by one flips exactly one bit. An insertion or deletion therefore flips
// one bit, a substitution at most two and a transposition none. Strings whose signatures differ in
// more bits than k edits can flip are more than k apart.
#pragma once

#include <bit>
#include <cstdint>
#include <cstdlib>
#include <span>

#include "core/join/chunk.h"
#include "core/metric.h"

namespace editdist {

using Signature = std::uint64_t;

Signature signature_of(Bytes text);

// The same for the groups of a sealed chunk from `first` on.
void find_signatures(const Chunk& chunk, Group first, std::span<Signature> signatures);

// Half the size, and for short strings nearly as telling. Each bit that flips in a signature flips
// one here, so the same limit holds. The turn keeps the digits' two bits apart.
inline std::uint32_t folded(Signature signature) {
  return static_cast<std::uint32_t>(signature) ^
         std::rotl(static_cast<std::uint32_t>(signature >> 32), 16);
}

// The most bits that differ between strings within k. At least `length_difference` of the edits
// are insertions or deletions.
inline int signature_limit(Length k, Length length_difference, Metric metric) {
  const Length bits = substitutes(metric) ? 2 * k - std::abs(length_difference) : k;
  return static_cast<int>(bits < 64 ? bits : 64);
}

}  // namespace editdist
