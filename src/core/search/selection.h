// Takes candidates by rank, skipping any that overlaps one already taken, as they stream past.
#pragma once

#include <functional>

#include "core/search/occurrence.h"

namespace editdist {

using OccurrenceSink = std::function<void(const Occurrence&)>;

class DisjointSelection {
 public:
  // No candidate is longer than `longest`. The sink gets those that are taken, in order.
  DisjointSelection(Length longest, const OccurrenceSink& sink) : longest_(longest), sink_(&sink) {}

  // Candidates come in the order of their ends.
  void add(const Occurrence& candidate);
  void finish();

 private:
  // Settles what it can, given that no candidate still to come starts before the horizon.
  void settle(Length horizon);

  static constexpr std::size_t least_batch = 256;

  Length longest_;
  const OccurrenceSink* sink_;
  Buffer<Occurrence> pending_;
  std::size_t batch_ = least_batch;
  Buffer<std::int32_t> by_rank_;
  Buffer<std::uint8_t> cover_;
  Buffer<std::uint8_t> fates_;
  Pacer pacer_;
};

}  // namespace editdist
