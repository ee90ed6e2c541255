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
//   indel        Hyyrö, "Bit-parallel LCS-length computation revisited"
#pragma once

#include <type_traits>

#include "core/distance/match_masks.h"
#include "core/metric.h"

namespace editdist {

// Loops over columns are too tight to consult a Pacer at each.
inline constexpr Length columns_between_polls = 4096;

// What passes down through the edge of a word in one column. Each field is 0 or 1.
template <class Bits>
struct Carry {
  Bits plus;   // the cell on the edge is one more than its left neighbour
  Bits minus;  // it is one less
  Bits swap;   // a transposition may begin in the row above the edge
};

// Bits is a Word, or a vector of them that holds independent columns.
template <Metric M, class Bits = Word>
struct Column {
  static_assert(M == Metric::levenshtein || M == Metric::osa || M == Metric::indel);

  Bits plus = ~Bits{};
  Bits minus{};
  // For osa: the last column's matches, and its cells that equal their upper left neighbour.
  Bits last_matches{};
  Bits last_level{};

  // Takes the carry from above and replaces it with the carry for the word below.
  [[gnu::always_inline]] void advance(const Bits& matches, Carry<Bits>& carry) {
    constexpr int top = word_bits - 1;
    if constexpr (M == Metric::indel) {
      const Bits taken = plus & matches;
      const Bits sum = plus + taken + carry.minus;
      carry.minus = (taken | (plus & ~sum)) >> top;
      carry.plus = carry.minus ^ 1;
      plus = sum | (plus & ~matches);
      minus = ~plus;
    } else {
      // A free cell costs no more than its upper left neighbour, whatever is above or beside it.
      Bits free = matches;
      if constexpr (M == Metric::osa) {
        const Bits swaps = matches & ~last_level;
        free |= ((swaps << 1) | carry.swap) & last_matches;
        carry.swap = swaps >> top;
      }
      // The sum carries a fall down each run of rows that count up.
      const Bits seeds = free | carry.minus;
      const Bits sum = (seeds & plus) + plus;
      const Bits level_from_above = (sum ^ plus) | seeds;
      const Bits level_from_left = free | minus;
      if constexpr (M == Metric::osa) {
        last_matches = matches;
        last_level = level_from_above | minus;
      }
      // From the last column to this one. The rises are kept negated: each step waits for the one
      // before, and this shortens the chain of operations between them.
      const Bits no_rise = (sum | (plus | seeds)) & ~minus;
      const Bits fall = level_from_above & plus;
      const Bits no_rise_above = (no_rise << 1) | (carry.plus ^ 1);
      const Bits fall_above = (fall << 1) | carry.minus;
      carry.plus = ~no_rise >> top;
      carry.minus = fall >> top;
      plus = fall_above | (no_rise_above & ~level_from_left);
      minus = level_from_left & ~no_rise_above;
    }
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

// Calls body(m), where m() is the metric as a constant: levenshtein, osa or indel.
template <class Body>
inline auto with_constant_metric(Metric metric, Body body) {
  if (metric == Metric::osa) return body(std::integral_constant<Metric, Metric::osa>());
  if (metric == Metric::indel) return body(std::integral_constant<Metric, Metric::indel>());
  return body(std::integral_constant<Metric, Metric::levenshtein>());
}

}  // namespace editdist
