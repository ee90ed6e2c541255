#include "core/align/front_table.h"

#include <algorithm>
#include <cassert>

#include "core/distance/affix.h"

namespace editdist {

template <class Char>
FrontTable::FrontTable(Chars<Char> a, Chars<Char> b, Length distance, Metric metric)
    : gap_(std::ssize(b) - std::ssize(a)), rows_(size_for(distance, gap_)) {
  const Length gap = std::abs(gap_);
  assert(has_wavefronts(metric) && distance >= gap);
  Pacer pacer;
  for (Length excess = 0; excess <= distance - gap; ++excess) {
    const Length first = first_diagonal(excess);
    const Length last = gap_ - first;
    std::int32_t* const front = rows_.data() + size_below(excess, gap) - first;

    const auto extend = [&](Length d) {
      const Length value = excess + gap - std::abs(d - gap_);
      const Length end = std::min(std::ssize(a), std::ssize(b) - d);
      const Length i = furthest(value - 1, d);
      const bool swaps = transposes(metric) && i >= 0 && i + 2 <= end && a[i] == b[i + d + 1] &&
                         a[i + 1] == b[i + d];
      Length row = std::max({i + substitutes(metric) + swaps, furthest(value - 1, d - 1),
                             furthest(value - 1, d + 1) + 1, Length{0}});
      row = std::min(row, end);
      const Length run = matching_run(a.data() + row, b.data() + (row + d), end - row);
      front[d] = row + run;
      pacer.advance(4 + run / 8);
    };
    // A step towards the last diagonal keeps the excess, so each side is filled from the outside.
    for (Length d = first; d < gap_; ++d) extend(d);
    for (Length d = last; d >= gap_; --d) extend(d);
  }
}

template FrontTable::FrontTable(Bytes, Bytes, Length, Metric);
template FrontTable::FrontTable(Chars<Code>, Chars<Code>, Length, Metric);

}  // namespace editdist
