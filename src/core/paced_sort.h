// A sort that can be cancelled.
#pragma once

#include <algorithm>
#include <functional>

#include "core/host.h"

namespace editdist {

// If it is cancelled, the contents of the range are unspecified.
template <class Range, class Less = std::less<>>
void paced_sort(Range& range, Less less = {}) {
  Pacer pacer;
  std::sort(range.begin(), range.end(), [&](const auto& a, const auto& b) {
    pacer.advance(1);
    return less(a, b);
  });
}

}  // namespace editdist
