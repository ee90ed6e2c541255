// What two strings must satisfy to match, once their lengths are known.
#pragma once

#include <compare>
#include <cstdint>

#include "core/metric.h"
#include "core/text.h"

namespace editdist {

// A family of tests. Each has its own strategies for finding the pairs that pass.
enum class Measure : std::uint8_t {
  distance,  // The distance under `metric` is at most `k`.
};

// A condition makes these and a strategy reads them. The join only sorts them and hands them on.
struct PairTest {
  Measure measure = Measure::distance;
  Metric metric = Metric::levenshtein;
  Length k = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the result's 0 for a pointer.
  auto operator<=>(const PairTest&) const = default;
};

// Does (a, b) pass exactly if (b, a) does? A self-join then tests each pair only once.
constexpr bool is_symmetric(const PairTest& test) {
  switch (test.measure) {
    case Measure::distance:
      return true;
  }
  return false;
}

}  // namespace editdist
