// Fills one strip of the distance matrix from left to right, for every metric but hamming.
#pragma once

#include "core/distance/workspace.h"
#include "core/metric.h"
#include "core/text.h"

namespace editdist {

// The edge between two strips holds a Carry (column.h) for each column, as one byte.
namespace edge {

inline constexpr int plus_bit = 0;
inline constexpr int minus_bit = 1;
inline constexpr int swap_bit = 2;
inline constexpr std::uint8_t rising = 1 << plus_bit;

// A cell on the edge minus its left neighbour.
inline Length slope(std::uint8_t carry) {
  return ((carry >> plus_bit) & 1) - ((carry >> minus_bit) & 1);
}

}  // namespace edge

// The most rows that one strip can have on this CPU: a multiple of 64.
Length tallest_strip();

// The strip's left side counts up by one, and `carries` is its top edge. Returns how much its last
// column grows from top to bottom. If it has 64 or tallest_strip() rows, leaves its bottom edge.
template <class Char>
Length fill_strip(Chars<Char> rows, Chars<Char> columns, std::uint8_t* carries, Metric metric,
                  Workspace& workspace, Pacer& pacer);

}  // namespace editdist
