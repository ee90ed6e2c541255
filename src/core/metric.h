// The metrics and their names.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace editdist {

// The numbers are stored in editdist_query values: never change one.
enum class Metric : std::uint8_t {
  levenshtein = 0,
  osa = 1,
  damerau = 2,
  indel = 3,
  hamming = 4,
};

inline constexpr std::array<Metric, 5> all_metrics = {
    Metric::levenshtein, Metric::osa, Metric::damerau, Metric::indel, Metric::hamming};

constexpr bool transposes(Metric metric) {
  return metric == Metric::osa || metric == Metric::damerau;
}

const char* name_of(Metric metric);

// Accepts any letter case.
std::optional<Metric> find_metric(std::string_view name);

// The same. The default comes with nearly every row, and a comparison with a literal needs no call.
inline std::optional<Metric> parse_metric(std::string_view name) {
  return name == "levenshtein" ? Metric::levenshtein : find_metric(name);
}

}  // namespace editdist
