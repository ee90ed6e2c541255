// The metrics by their plain recurrences on the full matrix: what every kernel is compared with.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "core/distance/distance.h"

namespace editdist::test {

// Takes any two sequences of characters. Under hamming, unequal lengths give unbounded + 1.
template <class String>
Length reference_distance(const String& a, const String& b, Metric metric = Metric::levenshtein) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  if (metric == Metric::hamming) {
    if (m != n) return unbounded + 1;
    Length differing = 0;
    for (Length i = 0; i < m; ++i) differing += a[i] != b[i];
    return differing;
  }

  std::vector<int> cells((m + 1) * (n + 1));
  const auto d = [&](Length i, Length j) -> int& { return cells[i * (n + 1) + j]; };
  for (Length i = 0; i <= m; ++i) d(i, 0) = i;
  for (Length j = 0; j <= n; ++j) d(0, j) = j;
  const int substitution = metric == Metric::indel ? 2 : 1;
  std::map<Length, Length> last_row_of;
  for (Length i = 1; i <= m; ++i) {
    Length q = 0;  // the last column so far that matches this row
    for (Length j = 1; j <= n; ++j) {
      const bool same = a[i - 1] == b[j - 1];
      Length best =
          std::min({d(i - 1, j) + 1, d(i, j - 1) + 1, d(i - 1, j - 1) + (same ? 0 : substitution)});
      if (metric == Metric::osa && i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        best = std::min<Length>(best, d(i - 2, j - 2) + 1);
      }
      if (metric == Metric::damerau && q > 0) {
        const Length p = last_row_of[b[j - 1]];
        if (p > 0) best = std::min(best, d(p - 1, q - 1) + (i - p - 1) + 1 + (j - q - 1));
      }
      d(i, j) = best;
      if (same) q = j;
    }
    last_row_of[a[i - 1]] = i;
  }
  return d(m, n);
}

}  // namespace editdist::test
