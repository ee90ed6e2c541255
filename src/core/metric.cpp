#include "core/metric.h"

#include <algorithm>

namespace editdist {
namespace {

constexpr std::array<std::string_view, all_metrics.size()> names = {"levenshtein", "osa", "damerau",
                                                                    "indel", "hamming"};

}  // namespace

const char* name_of(Metric metric) { return names[static_cast<int>(metric)].data(); }

std::optional<Metric> find_metric(std::string_view name) {
  // Names hold only letters, so setting the lower-case bit cannot make another character match.
  const auto same_letter = [](char typed, char lower) { return (typed | 0x20) == lower; };
  for (const Metric metric : all_metrics) {
    const std::string_view known = names[static_cast<int>(metric)];
    if (std::equal(name.begin(), name.end(), known.begin(), known.end(), same_letter)) {
      return metric;
    }
  }
  return std::nullopt;
}

}  // namespace editdist
