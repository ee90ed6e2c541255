// Chooses the method for a weighted distance: a unit metric's kernel, or a band that widens.
#include "core/align/weighted.h"

#include <algorithm>
#include <bit>

#include "core/align/script.h"
#include "core/align/weighted_lanes.h"
#include "core/align/weighted_rows.h"
#include "core/align/weighted_script.h"
#include "core/distance/affix.h"
#include "core/distance/distance.h"

namespace editdist {
namespace {

// The first band is a few vectors wide. Each is this many times the last, so the failures together
// cost a fraction of the success.
constexpr Length first_reach = 16;
constexpr Length widening = 4;
// Shorter anti-diagonals fill too few vectors to repay setting them up.
constexpr Length min_lanes_length = 24;

// The metric whose cheapest scripts are cheapest under these costs too, each edit at one cost.
std::optional<Metric> unit_metric_of(const Costs& costs) {
  const PlainCosts& plain = costs.plain;
  const double unit = plain.insert;
  if (costs.has_rules() || plain.remove != unit || unit == forbidden) return std::nullopt;
  // A deletion and an insertion can replace an edit that costs twice as much. Unless the sums are
  // exact, two roundings may come out above one, so then the edit must be clearly dearer.
  constexpr int count_bits = std::bit_width(std::uint64_t{2 * max_aligned_length});
  const bool sums_are_exact = std::countr_zero(std::bit_cast<std::uint64_t>(unit)) >= count_bits;
  const double useless = unit * (sums_are_exact ? 2 : 2.001);
  if (plain.transpose >= useless) {
    if (plain.substitute == unit) return Metric::levenshtein;
    if (plain.substitute >= useless) return Metric::indel;
  }
  if (plain.transpose == unit && plain.substitute == unit) return Metric::osa;
  return std::nullopt;
}

// A product would round differently from the sum of the script.
double sum_of(Length count, double cost) {
  double sum = 0;
  for (; count > 0; --count) sum += cost;
  return sum;
}

// Under plain costs, a script that edits a common affix can be changed into one that does not, and
// whose costs are some of the same in the same order. Under rules it cannot: a cheap deletion may
// need the very character that a match would take.
template <class Char>
Length trim_free_affixes(Chars<Char>& a, Chars<Char>& b, const Costs& costs) {
  if (costs.has_rules()) return 0;
  const Char* const start = a.data();
  trim_common_affixes(a, b);
  return a.data() - start;
}

template <class Char>
double within_band(Chars<Char> a, Chars<Char> b, const Costs& costs, Length reach) {
  const Band band(std::ssize(a), std::ssize(b), reach);
  if (!costs.has_rules() && std::min(std::ssize(a), std::ssize(b)) >= min_lanes_length) {
    return fill_lanes(a, b, costs.plain, band);
  }
  return fill_rows(a, b, costs, band, 0, [](Length, Length, Step, double) {});
}

// Each band gives the cost of a real script, which says how wide a band is certain to be enough.
template <class Char>
double by_widening(Chars<Char> a, Chars<Char> b, const Costs& costs) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  const Length whole = std::min(m, n);
  if (whole <= widening * first_reach) return within_band(a, b, costs, whole);
  const CheapestGaps gaps(a, b, costs);
  for (Length reach = first_reach;;) {
    const double cost = within_band(a, b, costs, reach);
    const Length enough = gaps.reach(m, n, 0, cost);
    if (enough <= reach || cost == 0) return cost;
    // The difference in length is part of every band, so it counts towards the growth.
    reach = widening * reach + std::abs(n - m) / 2;
    if (2 * reach >= enough) reach = enough;
  }
}

// Tells the two meanings of an infinite sum apart.
template <class Char>
std::optional<double> unless_overflowed(double sum, Chars<Char> a, Chars<Char> b,
                                        const Costs& costs) {
  if (sum != forbidden) return sum;
  const auto most_edits = static_cast<double>(a.size() + b.size());
  if (2 * most_edits * costs.greatest_finite() != forbidden) return forbidden;
  if (by_widening(a, b, costs.free_unless_forbidden()) == forbidden) return forbidden;
  return std::nullopt;
}

}  // namespace

template <class Char>
std::optional<double> weighted_distance(Chars<Char> a, Chars<Char> b, const Costs& costs,
                                        Workspace& workspace) {
  if (const std::optional<Metric> metric = unit_metric_of(costs)) {
    const double sum =
        sum_of(bounded_distance(a, b, unbounded, *metric, workspace), costs.plain.insert);
    return sum != forbidden ? std::optional(sum) : std::nullopt;
  }
  trim_free_affixes(a, b, costs);
  return unless_overflowed(by_widening(a, b, costs), a, b, costs);
}

template <class Char>
std::optional<double> trace_weighted(Chars<Char> a, Chars<Char> b, const Costs& costs,
                                     Workspace& workspace, Steps& path) {
  const std::optional<double> distance = weighted_distance(a, b, costs, workspace);
  if (!distance || *distance == forbidden) return distance;
  if (const std::optional<Metric> metric = unit_metric_of(costs)) {
    trace_script(a, b, *metric, workspace, path);
    return distance;
  }
  path.reserve(path.size() + a.size() + b.size());
  const Length length = std::ssize(a);
  const Length prefix = trim_free_affixes(a, b, costs);
  append(path, Step::match, prefix);
  trace_by_rows(a, b, costs, *distance, path);
  append(path, Step::match, length - prefix - std::ssize(a));
  return distance;
}

template std::optional<double> weighted_distance(Bytes, Bytes, const Costs&, Workspace&);
template std::optional<double> weighted_distance(Chars<Code>, Chars<Code>, const Costs&,
                                                 Workspace&);
template std::optional<double> trace_weighted(Bytes, Bytes, const Costs&, Workspace&, Steps&);
template std::optional<double> trace_weighted(Chars<Code>, Chars<Code>, const Costs&, Workspace&,
                                              Steps&);

}  // namespace editdist
