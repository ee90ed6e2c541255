// The strategy for a floor on the similarity of words in any order.
//
// Why no pair is lost: however the words are paired, the edits turn the multiset of one string's
// letters into that of the other's, and each removes at most one letter and adds at most one. So
// strings with up to n letters that share c are at least n - c apart. The strings are sorted by
// their number of letters, on which n depends.
#pragma once

#include "core/join/scores/score_strategy.h"

namespace editdist {

class WordStrategy final : public ScoreStrategy {
 public:
  explicit WordStrategy(const Encoding& encoding) : ScoreStrategy(encoding) {}

 private:
  std::uint32_t key_of(Bytes text) const override;
  Bytes counted(Bytes text) override;
  void select(Bytes probe, Sections block) override;

  Buffer<std::uint8_t> letters_;
};

}  // namespace editdist
