// The levenshtein, osa or indel distance under a tiny bound, by trying every script.
//
// Some cheapest script makes its first edit at the first mismatch, so the search branches only
// there, at most four ways: O(4^bound * length), without any table. A branch ends as soon as the
// lengths differ by more than the edits it has left.
#pragma once

#include <cstdlib>

#include "core/distance/affix.h"
#include "core/distance/column.h"

namespace editdist {

inline constexpr Length max_few_edits = 3;

namespace few_edits {

// Returns min(distance, Bound + 1).
template <Metric M, Length Bound, class Char>
inline Length search(Chars<Char> a, Chars<Char> b) {
  const Length gap = std::abs(std::ssize(a) - std::ssize(b));
  if (gap > Bound) return Bound + 1;
  const std::size_t same = common_prefix(a, b);
  const std::size_t left = std::min(a.size(), b.size()) - same;
  if (left == 0) return gap;
  if constexpr (Bound == 0) {
    return 1;
  } else {
    const auto after = [&](std::size_t from_a, std::size_t from_b) {
      return 1 + search<M, Bound - 1>(a.subspan(same + from_a), b.subspan(same + from_b));
    };
    Length best = std::min(after(1, 0), after(0, 1));
    if (substitutes(M)) best = std::min(best, after(1, 1));
    if (transposes(M) && left >= 2 && a[same] == b[same + 1] && a[same + 1] == b[same]) {
      best = std::min(best, after(2, 2));
    }
    return best;
  }
}

}  // namespace few_edits

// Returns min(distance, bound + 1) for a bound of at most max_few_edits.
template <class Char>
Length few_edits_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric) {
  return with_metric<has_wavefronts>(metric, [&](auto m) {
    constexpr Metric constant = decltype(m)::value;
    if (bound == 0) return few_edits::search<constant, 0>(a, b);
    if (bound == 1) return few_edits::search<constant, 1>(a, b);
    if (bound == 2) return few_edits::search<constant, 2>(a, b);
    return few_edits::search<constant, max_few_edits>(a, b);
  });
}

}  // namespace editdist
