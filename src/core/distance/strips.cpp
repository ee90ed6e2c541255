// The levenshtein, osa or indel distance of long strings, in O(|b| + |a| * bound / 64) time.
//
// The matrix is cut into strips of rows. Each is swept from left to right with the bit-parallel
// step of column.h, and hands the next one its bottom edge as one byte per column. Match masks
// exist only for the current strip, so the space is O(|b|) on any alphabet.
//
// A strip covers only the columns that a script within the bound can reach (Ukkonen, "Algorithms
// for approximate string matching"). Beyond them the edges are taken to count up by one, which is
// the cost of a real script. So no cell is too low, and those on a script within the bound are
// exact.
#include <algorithm>

#include "core/distance/column.h"
#include "core/distance/kernels.h"

namespace editdist {
namespace {

// A Carry as a byte.
constexpr std::uint8_t carry_plus = 1;
constexpr std::uint8_t carry_minus = 2;

Length slope(std::uint8_t carry) { return (carry & carry_plus) - (carry & carry_minus) / 2; }

// Returns how much the last column grows, and replaces the top edge with the bottom edge.
template <Metric M, class Char>
Length sweep(Chars<Char> rows, Chars<Char> text, std::uint8_t* edge, Workspace& workspace,
             Pacer& pacer) {
  workspace.masks.assign(rows);
  Column<M> column;
  for (std::size_t j = 0; j < text.size(); ++j) {
    const Word above = edge[j];
    Carry<Word> carry{above & 1, (above >> 1) & 1, above >> 2};
    column.advance(workspace.masks.of(text[j])[0], carry);
    edge[j] = carry.plus + 2 * carry.minus + 4 * carry.swap;
    pacer.advance(1);
  }
  return column_growth(column.plus, column.minus, std::ssize(rows));
}

template <Metric M, class Char>
Length sweep_band(Chars<Char> a, Chars<Char> b, Length bound, Workspace& workspace) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  const Length gap = n - m;
  std::uint8_t* const edge = scratch(workspace.carries, n);
  Pacer pacer;
  Length left = 0;
  Length corner = 0;
  Length known = 0;
  Length reach = gap + (bound - gap) / 2;
  for (Length top = 0;; top += word_bits) {
    const Length bottom = std::min(top + word_bits, m);
    const Length right = std::min(bottom + reach + 1, n);
    for (; known < right; ++known) edge[known] = carry_plus;
    known = right;
    if (bottom == m) {
      for (Length j = left; j < n; ++j) corner += slope(edge[j]);
      corner += sweep<M>(a.subspan(top), b.subspan(left), edge + left, workspace, pacer);
      return std::min(corner, bound + 1);
    }
    sweep<M>(a.subspan(top, word_bits), b.subspan(left, right - left), edge + left, workspace,
             pacer);
    corner += word_bits;
    const Length goal = bottom + gap;
    while (left < goal && corner + slope(edge[left]) + (goal - left - 1) > bound) {
      corner += slope(edge[left++]);
    }
    if (left == goal && corner > bound) return bound + 1;
  }
}

}  // namespace

template <class Char>
Length strips_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                       Workspace& workspace) {
  return with_constant_metric(
      metric, [&](auto m) { return sweep_band<decltype(m)::value>(a, b, bound, workspace); });
}

template Length strips_distance(Bytes, Bytes, Length, Metric, Workspace&);
template Length strips_distance(Chars<Code>, Chars<Code>, Length, Metric, Workspace&);

}  // namespace editdist
