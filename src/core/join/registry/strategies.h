// The one place that names every strategy, and says which tests each is for.
#pragma once

#include <array>
#include <span>

#include "core/join/counts/count_strategy.h"
#include "core/join/segments/segment_strategy.h"
#include "core/join/strategy.h"

namespace editdist {

class Strategies final : public StrategySet {
 public:
  explicit Strategies(const Encoding& encoding) : segments_(encoding), counts_(encoding) {}
  Strategies(const Strategies&) = delete;
  Strategies& operator=(const Strategies&) = delete;

  std::span<Strategy* const> strategies_for(const PairTest& test) override;

 private:
  SegmentStrategy segments_;
  CountStrategy counts_;

  std::array<Strategy*, 1> for_everything_{&segments_};
  std::array<Strategy*, 2> for_distance_{&counts_, &segments_};  // Counts are quicker to plan.
};

}  // namespace editdist
