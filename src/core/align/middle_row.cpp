// One row of the matrix from above and from below, in O(|a| * distance / 64) time and linear space.
//
// Hirschberg, "A linear space algorithm for computing maximal common subsequences", with the
// bit-parallel strips of distance/strip.h. A strip covers only the diagonals that a script of the
// known distance can reach. Beyond them the edges count up by one, as a real script would. So no
// cell is too low, those on a cheapest script are exact, and the two values of a cell add up to the
// distance just when it is on one.
#include "core/align/middle_row.h"

#include <algorithm>
#include <cassert>
#include <cstdlib>

#include "core/align/band.h"
#include "core/distance/strip.h"

namespace editdist {
namespace {

// The bottom edge of the last strip, from column `first` on.
struct Row {
  Length first;
  Buffer<std::int32_t> values;

  bool has(Length column) const { return column >= first && column - first < std::ssize(values); }
  Length at(Length column) const { return values[column - first]; }
};

template <class Iterator>
auto padded(Length padding, Iterator text, Length length) {
  Buffer<std::iter_value_t<Iterator>> copy(padding + length);
  std::fill_n(copy.data(), padding, 0);
  std::copy_n(text, length, copy.data() + padding);
  return copy;
}

template <class Iterator>
Row last_row(Iterator a, Length m, Iterator b, Length n, Band band, Metric metric,
             Workspace& workspace) {
  using Chars = Chars<std::iter_value_t<Iterator>>;
  // Only a strip of whole words leaves its bottom edge. A common prefix changes no distance.
  const Length padding = (word_bits - m % word_bits) % word_bits;
  const auto rows = padded(padding, a, m);
  const auto columns = padded(padding, b, std::min(n, m + band.high));
  Buffer<std::uint8_t> carries(columns.size(), edge::rising);

  Pacer pacer;
  Length left = 0;
  Length value = 0;
  const auto move_left_side_to = [&](Length column) {
    for (; left < column; ++left) value += edge::slope(carries[left]);
  };
  for (Length top = 0; top < std::ssize(rows);) {
    const Length height = std::ssize(rows) - top >= tallest_strip() ? tallest_strip() : word_bits;
    move_left_side_to(top + band.low);
    const Length right = std::min(top + height + band.high, std::ssize(columns));
    fill_strip(Chars(rows).subspan(top, height), Chars(columns).subspan(left, right - left),
               carries.data() + left, metric, workspace, pacer);
    pacer.advance(height);
    top += height;
    value += height;
  }

  move_left_side_to(padding);
  Row row{left - padding, Buffer<std::int32_t>(std::ssize(columns) - left + 1)};
  for (std::int32_t& cell : row.values) {
    cell = value;
    move_left_side_to(std::min(left + 1, std::ssize(columns)));
    pacer.advance(1);
  }
  return row;
}

}  // namespace

template <class Char>
std::optional<Crossing> find_crossing(Chars<Char> a, Chars<Char> b, Length row, Length distance,
                                      Metric metric, Workspace& workspace) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  assert(has_wavefronts(metric) && row >= 0 && row <= m && distance >= std::abs(n - m));
  // A script pays to leave the diagonals between the corners and to come back. A transposition
  // across the edge of a strip looks one diagonal further. The band is the same from either end.
  const Length reach = (distance - std::abs(n - m)) / 2 + 1;
  const Band band(m, n, reach);
  const Row above = last_row(a.begin(), row, b.begin(), n, band, metric, workspace);
  const Row below = last_row(a.rbegin(), m - row, b.rbegin(), n, band, metric, workspace);
  for (Length j = above.first; above.has(j); ++j) {
    if (below.has(n - j) && above.at(j) + below.at(n - j) == distance) {
      return Crossing{j, above.at(j)};
    }
  }
  return std::nullopt;
}

template std::optional<Crossing> find_crossing(Bytes, Bytes, Length, Length, Metric, Workspace&);
template std::optional<Crossing> find_crossing(Chars<Code>, Chars<Code>, Length, Length, Metric,
                                               Workspace&);

}  // namespace editdist
