// Whether a value with a given sketch can be within k of a pattern, in O(k) for each sample.
//
// It is the automaton of Wu and Manber, "Fast Text Searching Allowing Errors", with a bit for each
// diagonal: a character at position p of the value is on diagonal d if it faces position p + d of
// the pattern. After each sample, the state for e holds every diagonal that a Levenshtein script
// can be on after e edits, if it is to end within k.
//
// It cannot lose a match, since it charges no script more than its cost: equal characters have
// equal classes, and a character that is not sampled matches anything. An indel or hamming script
// is a Levenshtein script too. A transposition, with whatever damerau edits inside it, becomes a
// Levenshtein script of no greater cost if its first character may also match one position further
// on. It turns aXb into bYa at a cost of 1 + |X| + |Y|, where X and Y are empty under osa:
//
//  - If Y is empty, a matches ahead, X is deleted and b is substituted.
//  - If X is empty, |Y| characters are inserted, a matches ahead and b is substituted.
//  - Otherwise plain edits do it in 2 + max(|X|, |Y|), which is no more.
#pragma once

#include <array>
#include <cstdint>

#include "core/index/segment_keys.h"
#include "core/metric.h"

namespace editdist {

class SketchFilter {
 public:
  // With more edits than this, nearly any sketch passes.
  static constexpr int max_bound = 8;

  // For the keys of that layout, whose values have a length within `bound` of the pattern's.
  template <class Char>
  SketchFilter(Chars<Char> pattern, int bound, Metric metric, const KeyLayout& layout);

  // Takes any 64 bits.
  bool passes(SegmentKey key) const { return (this->*test_)(key); }

 private:
  // Diagonal d is bit max_bound + d.
  using DiagonalSet = std::uint32_t;
  using Test = bool (SketchFilter::*)(SegmentKey) const;

  // With a constant bound the states stay in registers.
  template <int Bound>
  bool test(SegmentKey key) const;

  // The widest samples need the most room.
  static constexpr int table_size = segment_key::sketch_bits / segment_key::max_sample_bits
                                    << segment_key::max_sample_bits;

  Test test_;
  int samples_;
  int sample_bits_;
  // For each number of edits, the diagonals that they can reach and the remaining ones can end
  // from.
  std::array<DiagonalSet, max_bound + 1> viable_{};
  // For each sample and class, the diagonals on which it matches.
  std::array<DiagonalSet, table_size> matches_{};
};

}  // namespace editdist
