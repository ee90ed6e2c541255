#include "core/join/registry/strategies.h"

#include "core/distance/distance.h"

namespace editdist {

std::span<Strategy* const> Strategies::strategies_for(const PairTest& test) {
  // Every pair passes, under any measure, and only the blocks are left to compare.
  if (test.k == unbounded) return for_everything_;
  switch (test.measure) {
    case Measure::distance:
      return for_distance_;
  }
  return {};
}

}  // namespace editdist
