// Union-find over 0 .. size - 1, in which the root of a set is its smallest member.
//
// With path halving alone an operation takes O(log n) amortised: Tarjan and van Leeuwen,
// "Worst-Case Analysis of Set Union Algorithms".
#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "core/memory.h"

namespace editdist {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t size = 0) : parents_(size) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  // Adds the next number, as a set of its own.
  void add() { parents_.push_back(parents_.size()); }

  std::uint32_t find(std::uint32_t member) {
    while (parents_[member] != member) {
      parents_[member] = parents_[parents_[member]];
      member = parents_[member];
    }
    return member;
  }

  void unite(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  Buffer<std::uint32_t> parents_;
};

}  // namespace editdist
