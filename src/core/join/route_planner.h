// Decides for each class and test whether routing pays, and with which keys, and has it done.
#pragma once

#include "core/join/partners.h"
#include "core/join/strategy.h"
#include "core/join/team.h"

namespace editdist {

enum class Routing : std::uint8_t {
  if_quicker,
  // For tests: wherever there are keys.
  always,
  always_verified,
};

// For lists that are in the team's store. All processes come to the same plans, from the same data.
Routes find_routes(const ChunkLists& lists, StrategySet& strategies, Team& team, std::size_t memory,
                   Routing routing);

}  // namespace editdist
