// The diagonals of the weighted matrix that a script of a given cost can reach.
//
// Ukkonen, "Algorithms for approximate string matching". Only insertions and deletions change
// diagonal. A script that strays x diagonals beyond those between the two corners makes x of each
// on top of what the difference in length takes, and none is cheaper than the cheapest that these
// strings allow. So a band that leaves out only dearer scripts cannot lose the cheapest.
#pragma once

#include <algorithm>

#include "core/align/costs.h"

namespace editdist {

// Of a matrix with rows 0 to m and columns 0 to n, the cells (i, j) with low <= j - i <= high.
struct Band {
  Band(Length m, Length n, Length reach)
      : low(std::min<Length>(n - m, 0) - reach), high(std::max<Length>(n - m, 0) + reach) {}

  Length low;
  Length high;
};

class CheapestGaps {
 public:
  template <class Char>
  CheapestGaps(Chars<Char> a, Chars<Char> b, const Costs& costs) {
    if (!costs.has_rules()) {
      insert_ = costs.plain.insert;
      remove_ = costs.plain.remove;
      return;
    }
    Pacer pacer;
    for (const Char source : a) {
      remove_ = std::min(remove_, costs.of_removal(source));
      pacer.advance(1);
    }
    for (const Char target : b) {
      insert_ = std::min(insert_, costs.of_insertion(target));
      pacer.advance(1);
    }
  }

  // A reach within which a cheapest script stays, if some script takes a sum from `start` to `end`.
  Length reach(Length m, Length n, double start, double end) const {
    // Rounding takes less than this share from a sum of 2 * max_aligned_length costs.
    constexpr double kept = 1 - 1e-8;
    const auto least = [](Length count, double cost) {
      return count == 0 ? 0 : static_cast<double>(count) * (cost * kept);
    };
    Length low = 0;
    Length high = std::min(m, n);
    while (low < high) {
      const Length x = (low + high + 1) / 2;
      const double at_least = start * kept + least(x + std::max<Length>(n - m, 0), insert_) +
                              least(x + std::max<Length>(m - n, 0), remove_);
      // A script that only ties with `end` may be the one that reached it, so it stays.
      if (at_least > end || at_least == forbidden) {
        high = x - 1;
      } else {
        low = x;
      }
    }
    return low;
  }

 private:
  double insert_ = forbidden;
  double remove_ = forbidden;
};

}  // namespace editdist
