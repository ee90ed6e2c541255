// Any distance but hamming between long strings, in O(|b| + |a| * bound / 64) time.
//
// The matrix is cut into strips of rows. Each is swept with bit-parallel steps (strip.h) and hands
// the next one its bottom edge. Match masks exist only for the current strip, so the space is
// O(|b|) on any alphabet.
//
// A strip covers only the columns that a script within the bound can reach (Ukkonen, "Algorithms
// for approximate string matching"). Beyond them the edges are taken to count up by one, which is
// the cost of a real script. So no cell is too low, and those on a script within the bound are
// exact.
#include <algorithm>
#include <cassert>

#include "core/distance/column.h"
#include "core/distance/kernels.h"
#include "core/distance/strip.h"

namespace editdist {
namespace {

// A cell on the edge between two strips.
struct Cell {
  Length column;
  Length value;
};

// A step of a tall strip costs about this many steps of one word: set by `bench/run kernels`.
constexpr Length tall_step_cost = 2;

// A tall strip takes more rows at a step, but sweeps more columns that lie outside a narrow band.
Length strip_height(Length rows_left, Length band) {
  const Length tall = std::min(tallest_strip(), rows_left);
  const Length words = (tall + word_bits - 1) / word_bits;
  const bool pays = tall_step_cost * (tall + band) < words * (word_bits + band);
  return pays ? tall : std::min(word_bits, rows_left);
}

}  // namespace

template <class Char>
Length strips_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                       Workspace& workspace) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  const Length gap = n - m;
  assert(m > 0 && gap >= 0 && gap <= bound);
  std::uint8_t* const carries = scratch(workspace.carries, n);
  Pacer pacer;
  // Between them lies every cell of row `top` that a script within the bound can pass.
  Cell left{0, 0};
  Cell right{0, 0};
  for (Length top = 0;;) {
    // A script pays for each diagonal that it moves right, and again to come back to the last
    // one. A transposition across the bottom edge looks one column further.
    const Length reach = (bound - right.value + (right.column - top) + gap) / 2 + 1;
    const Length height = strip_height(m - top, top + reach - left.column);
    const Length bottom = top + height;
    const Length end = std::min(bottom + reach, n);
    while (right.column < end) {
      const Length count = std::min(end - right.column, columns_between_polls);
      std::fill_n(carries + right.column, count, edge::rising);
      right = {right.column + count, right.value + count};
      pacer.advance(count);
    }

    left.value += height;
    right.value += fill_strip(a.subspan(top, height), b.subspan(left.column, end - left.column),
                              carries + left.column, metric, workspace, pacer);
    if (bottom == m) return right.value;
    top = bottom;

    // A cell is hopeless if its value plus its distance from the last diagonal passes the bound.
    // That sum never rises towards the diagonal, so hopeless cells are at the two ends. One stays
    // at each, for the sake of transpositions.
    const Length goal = top + gap;
    while (left.column < goal) {
      const Cell next{left.column + 1, left.value + edge::slope(carries[left.column])};
      if (next.value + (goal - next.column) <= bound) break;
      left = next;
      pacer.advance(1);
    }
    if (left.column == goal) return gap + (left.value - gap) * m / top;
    while (right.column > goal) {
      const Cell next{right.column - 1, right.value - edge::slope(carries[right.column - 1])};
      if (next.value + (next.column - goal) <= bound) break;
      right = next;
      pacer.advance(1);
    }
  }
}

template Length strips_distance(Bytes, Bytes, Length, Metric, Workspace&);
template Length strips_distance(Chars<Code>, Chars<Code>, Length, Metric, Workspace&);

}  // namespace editdist
