// The Jaro-Winkler similarity by its definition.
#pragma once

#include <algorithm>
#include <vector>

#include "support/samples.h"

namespace editdist::test {

inline double reference_jaro_winkler(const Text& a, const Text& b, Length longest_prefix = 4) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  const Length reach = std::max<Length>(std::max(m, n) / 2 - 1, 0);
  std::vector<bool> taken(n);
  Text matched;
  for (Length i = 0; i < m; ++i) {
    for (Length j = std::max<Length>(i - reach, 0); j <= std::min(i + reach, n - 1); ++j) {
      if (taken[j] || a[i] != b[j]) continue;
      taken[j] = true;
      matched.push_back(a[i]);
      break;
    }
  }
  const Length c = std::ssize(matched);
  if (c == 0) return a == b ? 1 : 0;
  Length out_of_order = 0;
  for (Length j = 0, k = 0; j < n; ++j) {
    if (taken[j]) out_of_order += b[j] != matched[k++];
  }
  const Length numerator = c * c * (m + n) + (c - out_of_order / 2) * m * n;
  const Length denominator = 3 * c * m * n;
  const double jaro = static_cast<double>(numerator) / denominator;
  Length prefix = 0;
  while (prefix < std::min({m, n, longest_prefix}) && a[prefix] == b[prefix]) ++prefix;
  return 10 * numerator > 7 * denominator ? jaro + prefix * (1 - jaro) / 10 : jaro;
}

}  // namespace editdist::test
