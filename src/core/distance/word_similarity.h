// The similarity of two strings whose words may come in any order.
//
// Words are separated by ASCII white space, and their characters are here called *letters*. The
// distance d is the least total Levenshtein distance of a one-to-one pairing of the words, in which
// one with no partner costs its length: the setwise distance of Metwally and Huang, "Scalable
// Similarity Joins of Tokenized Strings". If n is the greater number of letters, the score is
// similarity(n, d).
#pragma once

#include "core/distance/assignment.h"
#include "core/distance/distance.h"

namespace editdist {

// The pairing takes cubic time at worst: about a second for so many.
inline constexpr Length most_words = 1000;

constexpr bool separates_words(std::uint8_t byte) {
  return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

bool has_too_many_words(Bytes text);

// Scores many encoded strings against one. None may have too many words.
class WordScorer {
 public:
  explicit WordScorer(const Encoding& encoding) : comparer_(encoding) {}

  // The probe must stay in place.
  void aim(Bytes probe) { split(probe, probe_); }
  // A score below `least`, which is from 0 to 1, may come out as any that is below it.
  double score(Bytes other, double least = 0);

 private:
  struct Token {
    Bytes text;
    Length length;
  };
  struct Phrase {
    Buffer<Token> words;
    Length letters = 0;
  };

  void split(Bytes text, Phrase& phrase);
  // Returns more than the bound if the distance is.
  Length distance(const Phrase& fewer, const Phrase& more, Length bound);

  Comparer comparer_;
  Phrase probe_;
  Phrase other_;
  Buffer<std::int32_t> costs_;
  Assignment assignment_;
  Pacer pacer_;
};

}  // namespace editdist
