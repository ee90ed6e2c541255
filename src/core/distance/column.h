// One column of the distance matrix, 64 rows of it in a few machine words.
//
// Rows stand for the pattern and columns for the text. Neighbouring cells differ by at most one,
// so a column is two bit sets: the rows that are one more than the row above, and those that are
// one less. A step to the next column takes a constant number of word operations.
//
//   levenshtein  Myers, "A fast bit-vector algorithm for approximate string matching based on
//                dynamic programming"
//   osa          Hyyrö, "A bit-vector algorithm for computing Levenshtein and Damerau edit
//                distances"
//   damerau      the same, extended to the recurrence of Lowrance and Wagner, "An extension of the
//                string-to-string correction problem": see far_swaps()
//   indel        Hyyrö, "Bit-parallel LCS-length computation revisited"
#pragma once

#include "core/distance/match_masks.h"
#include "core/metric.h"

namespace editdist {

// Loops over columns are too tight to consult a Pacer at each.
inline constexpr Length columns_between_polls = 4096;

// What passes down through the edge of a word in one column.
template <class Bits>
struct Carry {
  Bits plus;   // 1 if the cell on the edge is one more than its left neighbour
  Bits minus;  // 1 if it is one less
  Bits swap;   // 1 if a transposition may begin above the edge; damerau has two more bits
};

// Bits is a Word, or a vector that holds an independent column in each Lane.
template <Metric M, class Bits = Word, class Lane = Word>
struct Column {
  static_assert(shifts(M));

  Bits plus = ~Bits{};
  Bits minus{};
  // For transpositions: the last column's matches, and its level cells, which equal their upper
  // left neighbour.
  Bits last_matches{};
  Bits last_level{};
  // For damerau: the rows in which a transposition across columns has begun and can still pay.
  Bits waiting{};

  // Takes the carry from above and replaces it with the carry for the word below.
  [[gnu::always_inline]] void advance(const Bits& matches, Carry<Bits>& carry) {
    if constexpr (!substitutes(M)) {
      const Bits taken = plus & matches;
      const Bits sum = plus + taken + carry.minus;
      carry.minus = (taken | (plus & ~sum)) >> top;
      carry.plus = carry.minus ^ 1;
      plus = sum | (plus & ~matches);
      minus = ~plus;
    } else {
      // A free cell costs no more than its upper left neighbour, whatever is above or beside it.
      Bits free = matches;
      if constexpr (traits_of(M).swaps == Swaps::adjacent) {
        const Bits swaps = matches & ~last_level;
        free |= ((swaps << 1) | carry.swap) & last_matches;
        carry.swap = swaps >> top;
      }
      if constexpr (swaps_distant(M)) far_swaps(matches, carry, free);
      // The sum carries a fall down each run of rows that count up.
      const Bits seeds = free | carry.minus;
      const Bits sum = (seeds & plus) + plus;
      const Bits level_from_above = (sum ^ plus) | seeds;
      const Bits level_from_left = free | minus;
      if constexpr (transposes(M)) {
        last_matches = matches;
        last_level = level_from_above | minus;
      }
      // From the last column to this one. The rises are kept negated: each step waits for the one
      // before, and this shortens the chain of operations between them.
      const Bits no_rise = (sum | (plus | seeds)) & ~minus;
      const Bits fall = level_from_above & plus;
      const Bits no_rise_above = (no_rise << 1) | (carry.plus ^ 1);
      const Bits fall_above = (fall << 1) | carry.minus;
      if constexpr (swaps_distant(M)) {
        const Bits level_above = (last_level << 1) | (carry.swap >> level_bit);
        waiting = (matches & ~level_above) | (waiting & ~no_rise_above);
        carry.swap =
            (carry.swap & 1) | (matches >> top << match_bit) | (last_level >> top << level_bit);
      }
      carry.plus = ~no_rise >> top;
      carry.minus = fall >> top;
      plus = fall_above | (no_rise_above & ~level_from_left);
      minus = level_from_left & ~no_rise_above;
    }
  }

 private:
  static constexpr int top = 8 * sizeof(Lane) - 1;
  // In Carry::swap: the cell on the edge is a match; it is level.
  static constexpr int match_bit = 1;
  static constexpr int level_bit = 2;

  // A transposition across other characters beats plain edits only if those are all in one string.
  // Across columns, it ends in (i, j), where row i - 1 matches, and begins at an earlier column l
  // that matches row i. It costs cell (i - 2, l - 1) + j - l, and plain edits reach (i - 1, j - 1)
  // for no more. So it matters only by making (i, j) free, and does so exactly if (i - 1, l) is not
  // level and row i - 1 rises all the way from l to j - 1. Across rows it is the mirror image, and
  // a sum carries its start down the rows that count up.
  [[gnu::always_inline]] void far_swaps(const Bits& matches, Carry<Bits>& carry, Bits& free) const {
    const Bits starts = matches & ~last_level;
    const Bits below = (starts << 1) | (carry.swap & 1);
    const Bits reached = (((below & plus) + plus) ^ plus) | below;
    free |= reached & last_matches;
    free |= waiting & ((matches << 1) | ((carry.swap >> match_bit) & 1));
    carry.swap = (carry.swap & static_cast<Lane>(~Lane{1})) | ((starts | (reached & plus)) >> top);
  }
};

// How much a column grows over its first rows, of which there are 1 to 64.
inline Length column_growth(Word plus, Word minus, Length rows) {
  // Without a CPU flag std::popcount() is a library call; this counts both words at once.
  const auto by_nibble = [rows](Word bits) {
    bits <<= word_bits - rows;
    bits -= (bits >> 1) & 0x5555555555555555;
    return (bits & 0x3333333333333333) + ((bits >> 2) & 0x3333333333333333);
  };
  const Word nibbles = by_nibble(plus) + by_nibble(~minus);
  const Word bytes = (nibbles & 0x0f0f0f0f0f0f0f0f) + ((nibbles >> 4) & 0x0f0f0f0f0f0f0f0f);
  return static_cast<Length>((bytes * 0x0101010101010101) >> 56) - rows;
}

}  // namespace editdist
