// The Jaro and Jaro-Winkler similarities. Both are symmetric, to the last bit.
#pragma once

#include "core/distance/workspace.h"
#include "core/text.h"

namespace editdist {

// The longest common prefix that earns Winkler's bonus. With 0 in its place, the score is Jaro's.
inline constexpr Length winkler_prefix = 4;

template <class Char>
double jaro_winkler(Chars<Char> a, Chars<Char> b, Workspace& workspace,
                    Length longest_prefix = winkler_prefix);

// No strings of lengths m and n score more, if at most `matches` of their characters match and at
// most `prefix` earn the bonus. It never falls as either of those rises.
double greatest_jaro_winkler(Length m, Length n, Length matches, Length prefix);

// The least number of matches for which that reaches the score. Above min(m, n) if none does.
Length least_jaro_matches(Length m, Length n, Length prefix, double score);

// Scores many encoded strings against one.
class JaroScorer {
 public:
  explicit JaroScorer(const Encoding& encoding) : encoding_(&encoding) {}

  // The probe must stay in place.
  void aim(Bytes probe);
  double score(Bytes other, Length longest_prefix);

 private:
  double score_long(Bytes other, Length longest_prefix) const;

  const Encoding* encoding_;
  Bytes probe_;
  bool has_masks_ = false;
  MatchMasks<1> masks_;
  Buffer<Code> codes_;
};

}  // namespace editdist
