// The cells of the distance matrix that a cheapest script can pass, as diagonal fronts.
//
// Ukkonen, "Algorithms for approximate string matching". Values never fall along a diagonal, so
// the furthest row that each value reaches on each diagonal stands for the whole matrix. With
// distance s and a difference in length of g, that is O((s - g + 1) * s) numbers, whatever the
// lengths, and each diagonal is walked once.
//
// Diagonal d holds the cells (i, i + d). The excess of a cell is its value, plus its distance from
// the last diagonal, minus g. No cell of a cheapest script has an excess above s - g, so the fronts
// are stored by excess and stop there.
#pragma once

#include <cstdlib>

#include "core/metric.h"
#include "core/text.h"

namespace editdist {

class FrontTable {
 public:
  // How many numbers the fronts of two strings take. `gap` is the difference in length.
  static Length size_for(Length distance, Length gap) {
    return size_below(distance - std::abs(gap) + 1, std::abs(gap));
  }

  // For levenshtein, osa and indel. `distance` must be that of a and b.
  template <class Char>
  FrontTable(Chars<Char> a, Chars<Char> b, Length distance, Metric metric);

  // Is cell (i, j) at most `value`? The end must be within distance - value edits of the cell.
  bool is_within(Length i, Length j, Length value) const { return furthest(value, j - i) >= i; }

 private:
  static constexpr Length unreached = -2;

  // Excess p spans gap + 1 diagonals, and p / 2 more on either side.
  static Length size_below(Length excess, Length gap) {
    return excess * (gap + 1) + (excess - 1) * (excess - 1) / 4 * 2;
  }

  Length furthest(Length value, Length diagonal) const {
    if (std::abs(diagonal) > value) return unreached;
    const Length excess = value + std::abs(diagonal - gap_) - std::abs(gap_);
    return rows_[size_below(excess, std::abs(gap_)) + diagonal - first_diagonal(excess)];
  }

  Length first_diagonal(Length excess) const { return (gap_ < 0 ? gap_ : 0) - excess / 2; }

  Length gap_;
  Buffer<std::int32_t> rows_;
};

}  // namespace editdist
