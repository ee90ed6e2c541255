// The search matrix for the first 1 to 64 characters of a pattern, one column at a time.
//
// Cell (i, j) is the least distance between the first i characters of the pattern and a substring
// that ends after j characters of the text: the matrix of Sellers, "The theory and computation of
// evolutionary distances: pattern recognition". Its top row is zero, since a match may start
// anywhere. In an anchored matrix the substring starts with the text, and the top row counts up.
//
// The pattern takes the last rows of the word, so that the carry out of it (distance/column.h) is
// the slope of the last row. The rows before repeat the top row: they start level, and match every
// character or, if anchored, none.
#pragma once

#include "core/distance/column.h"

namespace editdist {

enum class Anchor { none, start };

// Bits is a Word, or a vector of them for as many texts.
template <Metric M, class Bits = Word>
class HeadColumn {
 public:
  [[gnu::always_inline]] HeadColumn(Length rows, Anchor anchor)
      : padding_(word_bits - rows),
        top_slope_(anchor == Anchor::start ? 1 : 0),
        wildcards_(anchor == Anchor::start ? 0 : (Word{1} << padding_) - 1) {
    column_.plus <<= padding_;
  }

  // Takes the match mask of the next character, and gives the carry out of the last row.
  [[gnu::always_inline]] void advance(const Bits& mask, Carry<Bits>& carry) {
    carry = {Bits{} + top_slope_, Bits{}, Bits{}};
    column_.advance((mask << padding_) | wildcards_, carry);
  }

 private:
  Column<M, Bits> column_;
  Word padding_;
  Word top_slope_;
  Word wildcards_;
};

}  // namespace editdist
