// What the two output-sensitive kernels share: steps along the diagonals of the distance matrix.
//
// Diagonal d holds the cells (i, i + d), and with gap = |b| - |a| the last cell is on diagonal
// `gap`. The excess of a cell is its value + |d - gap| - gap. A step towards the last diagonal
// keeps the excess, a substitution adds one, and a step away adds two. The front of round p is,
// for each diagonal, the furthest row whose excess is at most p.
#pragma once

#include <algorithm>
#include <limits>
#include <utility>

#include "core/distance/affix.h"
#include "core/metric.h"

namespace editdist {

inline constexpr std::int32_t unreached = std::numeric_limits<std::int32_t>::min();

// Without substitutions the excess is even.
constexpr Length round_step(Metric metric) { return substitution_cost(metric); }

// The fronts of a round and of the two before it.
template <Metric M, class Front>
struct RecentFronts {
  Front now;
  Front one_back;
  Front two_back;

  void rotate() {
    if (substitutes(M)) std::swap(now, one_back);
    std::swap(now, two_back);
  }
};

template <Metric M, class Char>
class DiagonalWalker {
 public:
  DiagonalWalker(Chars<Char> a, Chars<Char> b) : a_(a), b_(b) {}

  // The row that one substitution or transposition leads to. It may lie beyond the matrix.
  [[gnu::always_inline]] Length after_edit(Length d, Length row) const {
    if (!substitutes(M)) return unreached;
    const bool swaps = transposes(M) && row >= 0 && row + 2 <= last_row(d) &&
                       a_[row] == b_[row + d + 1] && a_[row + 1] == b_[row + d];
    return row + 1 + swaps;
  }

  // Follows the matches from that row on, and returns the row at which they end.
  [[gnu::always_inline]] Length slide(Length d, Length row) {
    constexpr Length width = sizeof(Char);
    const Length end = last_row(d);
    if (row + affix::word_bytes / width <= end) [[likely]] {
      const std::uint64_t bits =
          affix::difference(reinterpret_cast<const std::uint8_t*>(a_.data() + row),
                            reinterpret_cast<const std::uint8_t*>(b_.data() + (row + d)));
      if (bits != 0) [[likely]] {
        return row + static_cast<unsigned>(std::countr_zero(bits)) / (8 * width);
      }
    }
    row = std::min(row, end);
    const Length run = matching_run(a_.data() + row, b_.data() + (row + d), end - row);
    slide_work_ += long_slide_work + run * width / bytes_per_unit;
    return row + run;
  }

  // What long slides have cost since the last call, in the units of Pacer.
  Length take_slide_work() { return std::exchange(slide_work_, 0); }

 private:
  // Set by the periodic pairs of `bench/run kernels`.
  static constexpr Length long_slide_work = 4;
  static constexpr Length bytes_per_unit = 64;

  Length last_row(Length d) const { return std::min(std::ssize(a_), std::ssize(b_) - d); }

  Chars<Char> a_;
  Chars<Char> b_;
  Length slide_work_ = 0;
};

}  // namespace editdist
