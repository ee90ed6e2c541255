// The groups of a chunk for which no more matches are wanted, as in a semi join after the first.
#pragma once

#include <cstdint>
#include <span>

#include "core/join/chunk.h"

namespace editdist {

class RetiredGroups {
 public:
  void reset(Group groups) {
    bits_.assign(groups / 64 + 1, 0);
    count_ = 0;
  }

  void add(Group group) {
    count_ += !contains(group);
    bits_[group / 64] |= std::uint64_t{1} << (group % 64);
  }

  bool contains(Group group) const { return (bits_[group / 64] >> (group % 64) & 1) != 0; }
  Group count() const { return count_; }
  // Group g is bit g % 64 of word g / 64.
  std::span<const std::uint64_t> bits() const { return bits_; }

 private:
  Buffer<std::uint64_t> bits_;
  Group count_ = 0;
};

}  // namespace editdist
