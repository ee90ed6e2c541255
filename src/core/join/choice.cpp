#include "core/join/choice.h"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace editdist {

void set_probes(Task& task, const ChunkLists& lists, std::size_t outer,
                std::span<const Partner> partners, double share) {
  task.test = partners.front().pairing.test;
  task.probes = task.probe_bytes = 0;
  task.is_triangular = false;
  for (const Partner& partner : partners) {
    const ChunkRef& chunk = *partner.chunk;
    const double groups = chunk.size.groups;
    const double narrow_bytes = groups * static_cast<double>(chunk.row_class.length);
    task.probes += share * groups;
    task.probe_bytes += share * std::max<double>(narrow_bytes, chunk.size.wide_bytes);
    task.is_triangular |= partner.is_mirrored && lists.is_itself(outer, partner);
  }
}

Choice choose_strategy(StrategySet& strategies, const Task& task) {
  Choice best{nullptr, {HUGE_VAL}};
  for (Strategy* strategy : strategies.strategies_for(task.test)) {
    Task offer = task;
    offer.time_to_beat = best.estimate.nanoseconds;
    const Estimate estimate = strategy->plan(offer);
    if (estimate.nanoseconds < best.estimate.nanoseconds) best = {strategy, estimate};
  }
  assert(best.strategy != nullptr && best.estimate.groups_per_pass > 0);
  return best;
}

}  // namespace editdist
