// The metrics, and what each allows. Code asks for a trait, and names a metric only to choose it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <type_traits>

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

// Which transpositions are one edit.
enum class Swaps : std::uint8_t {
  none,
  adjacent,  // Of two neighbours, neither of which is edited again.
  distant,   // Also with insertions and deletions between the two.
};

// Under every metric an edit costs 1, and the distance is symmetric.
struct MetricTraits {
  std::string_view name;
  bool shifts;  // Has insertions and deletions. Without them, unequal lengths have no distance.
  bool substitutes;
  Swaps swaps;
  bool is_searchable;  // Has kernels that find a pattern inside a text.
};

// In the order of the metrics' numbers.
inline constexpr std::array<MetricTraits, all_metrics.size()> metric_traits = {{
    // name, shifts, substitutes, swaps, is_searchable
    {"levenshtein", true, true, Swaps::none, true},
    {"osa", true, true, Swaps::adjacent, true},
    {"damerau", true, true, Swaps::distant, false},
    {"indel", true, false, Swaps::none, false},
    {"hamming", false, true, Swaps::none, true},
}};

constexpr const MetricTraits& traits_of(Metric metric) {
  return metric_traits[static_cast<std::size_t>(metric)];
}

constexpr const char* name_of(Metric metric) { return traits_of(metric).name.data(); }
constexpr bool shifts(Metric metric) { return traits_of(metric).shifts; }
constexpr bool substitutes(Metric metric) { return traits_of(metric).substitutes; }
constexpr bool transposes(Metric metric) { return traits_of(metric).swaps != Swaps::none; }
constexpr bool swaps_distant(Metric metric) { return traits_of(metric).swaps == Swaps::distant; }
constexpr bool is_searchable(Metric metric) { return traits_of(metric).is_searchable; }

// Do the edits never overlap, so that a script can list them from left to right?
constexpr bool has_script(Metric metric) { return !swaps_distant(metric); }

// Does the furthest row that a distance reaches on a diagonal follow from those of its neighbours?
constexpr bool has_wavefronts(Metric metric) { return shifts(metric) && !swaps_distant(metric); }

// The edits that replace one character with another.
constexpr int substitution_cost(Metric metric) { return substitutes(metric) ? 1 : 2; }

// How far that many edits can change a length, or move a character.
constexpr std::int64_t length_slack(std::int64_t edits, Metric metric) {
  return shifts(metric) ? edits : 0;
}

// Accepts any letter case.
std::optional<Metric> find_metric(std::string_view name);

// The same. The default comes with nearly every row, and a comparison with a literal needs no call.
inline std::optional<Metric> parse_metric(std::string_view name) {
  return name == "levenshtein" ? Metric::levenshtein : find_metric(name);
}

template <Metric M>
using MetricConstant = std::integral_constant<Metric, M>;

constexpr bool any_metric(Metric /*metric*/) { return true; }

// Throws std::logic_error.
[[noreturn]] void fail_on_unexpected_metric();

// Returns body(MetricConstant<metric>()). The metric must be one that `Takes`, as levenshtein
// always is, and the body is compiled only for those.
template <bool (*Takes)(Metric) = any_metric, class Body>
inline auto with_metric(Metric metric, Body body) {
  using enum Metric;
  switch (metric) {
    case levenshtein:
      return body(MetricConstant<levenshtein>());
    case osa:
      if constexpr (Takes(osa)) return body(MetricConstant<osa>());
      break;
    case damerau:
      if constexpr (Takes(damerau)) return body(MetricConstant<damerau>());
      break;
    case indel:
      if constexpr (Takes(indel)) return body(MetricConstant<indel>());
      break;
    case hamming:
      if constexpr (Takes(hamming)) return body(MetricConstant<hamming>());
      break;
  }
  fail_on_unexpected_metric();
}

}  // namespace editdist
