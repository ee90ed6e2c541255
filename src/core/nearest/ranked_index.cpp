#include "core/nearest/ranked_index.h"

namespace editdist {
namespace {

constexpr std::size_t memory_per_count_byte = 8;

}  // namespace

RankedIndex::RankedIndex(Order order, const Encoding& encoding, Store& store, std::size_t memory,
                         SearchCounts& counts)
    : order_(order),
      haystack_(encoding, store, memory),
      search_(haystack_, memory / memory_per_count_byte, counts) {}

MatchRanking& RankedIndex::ranking_for(Metric metric, double null_rank) {
  switch (order_) {
    case Order::distance:
      break;
    case Order::similarity:
      return edit_.by_similarity(metric);
    case Order::jaro:
      return jaro_.with_prefix(0);
    case Order::jaro_winkler:
      return jaro_.with_prefix(winkler_prefix);
    case Order::words:
      return words_;
  }
  return edit_.by_distance(metric, null_rank);
}

bool RankedIndex::start(const WantedRows& wanted, Metric metric) {
  probe_.assign(wanted.probe.begin(), wanted.probe.end());
  WantedRows own = wanted;
  own.probe = probe_;
  search_.start(own, ranking_for(metric, wanted.null_rank));
  return true;
}

}  // namespace editdist
