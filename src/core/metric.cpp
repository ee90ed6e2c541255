#include "core/metric.h"

#include <algorithm>
#include <stdexcept>

namespace editdist {

std::optional<Metric> find_metric(std::string_view name) {
  // Names hold only letters, so setting the lower-case bit cannot make another character match.
  const auto same_letter = [](char typed, char lower) { return (typed | 0x20) == lower; };
  for (const Metric metric : all_metrics) {
    if (std::ranges::equal(name, traits_of(metric).name, same_letter)) return metric;
  }
  return std::nullopt;
}

void fail_on_unexpected_metric() { throw std::logic_error("a kernel lacks this metric"); }

}  // namespace editdist
