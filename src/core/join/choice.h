// Describes the meeting of a chunk and its partners as a task, and chooses the strategy for it.
#pragma once

#include <span>

#include "core/join/partners.h"
#include "core/join/strategy.h"

namespace editdist {

// Sets the task's test and its probes, for partners of one test of which `share` will probe.
void set_probes(Task& task, const ChunkLists& lists, std::size_t outer,
                std::span<const Partner> partners, double share);

struct Choice {
  Strategy* strategy = nullptr;
  Estimate estimate;
};

// The strategy has planned the task.
Choice choose_strategy(StrategySet& strategies, const Task& task);

}  // namespace editdist
