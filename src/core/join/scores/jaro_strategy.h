// The strategy for a floor on the Jaro or the Jaro-Winkler similarity.
//
// Why no pair is lost: two strings have no more matches than they share characters, and narrowing
// can only raise that count and lengthen their common prefix. So a pair that passes, and whose
// narrowed strings have p of their first four characters in common, shares at least
// least_jaro_matches() for that p. Sorted by prefix, the strings that have p = 0, 1, ... characters
// in common with a probe are nested ranges, and each is searched for the counts that were too low
// for the ranges around it.
#pragma once

#include "core/join/scores/score_strategy.h"

namespace editdist {

class JaroStrategy final : public ScoreStrategy {
 public:
  // For the Jaro similarity, the longest prefix is 0.
  JaroStrategy(const Encoding& encoding, Length longest_prefix)
      : ScoreStrategy(encoding), longest_prefix_(longest_prefix) {}

 private:
  struct Level {
    std::uint32_t free_bits;  // Those of a key that lie after the prefix.
    Length low;
    Length high;
  };

  std::uint32_t key_of(Bytes text) const override;
  Bytes counted(Bytes text) override { return text; }
  void prepare(Length length, Length probe_length) override;
  void select(Bytes probe, Sections block) override;

  Length longest_prefix_;
  Vector<Level> levels_;
};

}  // namespace editdist
