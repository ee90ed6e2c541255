// Each window of the haystack passes through the same stages:
//
//   pieces.h     keeps the stretches in which a piece of the pattern occurs
//   lanes.h      narrows those that are long to where matches are
//   last_row.h   finds the ends and their distances (mismatches.h, under hamming)
//   starts.h     finds the starts, if they are wanted
#include "core/search/searcher.h"

#include <cassert>

#include "core/search/lanes.h"
#include "core/search/last_row.h"
#include "core/search/mismatches.h"
#include "core/search/windows.h"

namespace editdist {
namespace {

// A long pattern's best match is sought under ever greater bounds, since the cost follows them.
constexpr Length first_best_bound = 63;
constexpr Length best_bound_growth = 8;

// On the 16S genes, the lanes take about that many characters while a single column takes one.
constexpr Length lane_gain = 3;

Occurrence shifted(Occurrence occurrence, Length offset) {
  return {{occurrence.start + offset, occurrence.end + offset}, occurrence.distance};
}

}  // namespace

void Searcher::set_pattern(Bytes pattern) {
  if (is_prepared_ &&
      std::equal(pattern.begin(), pattern.end(), pattern_bytes_.begin(), pattern_bytes_.end())) {
    return;
  }
  // A call that is cancelled below must not leave half a pattern in force.
  is_prepared_ = false;
  start_finder_.forget_pattern();
  pattern_bytes_.assign(pattern.begin(), pattern.end());
  pattern_.assign(pattern, *encoding_);
  is_prepared_ = true;
}

bool Searcher::contains(Bytes haystack, Length bound, Metric metric) {
  if (pattern_.length() <= length_slack(bound, metric)) return true;
  bound = std::min(bound, pattern_.length());
  for_each_window(haystack, *encoding_, longest_match(bound, metric), window_codes_,
                  [&](auto text, HaystackWindow /*window*/) {
                    find_ends(text, bound, metric, Wanted::any);
                    return found_.empty();
                  });
  return !found_.empty();
}

void Searcher::find_all(Bytes haystack, Length bound, Metric metric, const OccurrenceSink& sink) {
  if (pattern_.length() == 0) return;
  bound = std::min(bound, pattern_.length());
  for_each_window(haystack, *encoding_, longest_match(bound, metric), window_codes_,
                  [&](auto text, HaystackWindow window) {
                    find_ends(text, bound, metric, Wanted::all);
                    std::erase_if(found_,
                                  [&](const Occurrence& each) { return each.end <= window.seen; });
                    find_starts(text, metric);
                    for (const Occurrence& each : found_) sink(shifted(each, window.offset));
                    return true;
                  });
}

void Searcher::find_disjoint(Bytes haystack, Length bound, Metric metric,
                             const OccurrenceSink& sink) {
  DisjointSelection selection(longest_match(bound, metric), sink);
  find_all(haystack, bound, metric, [&](const Occurrence& each) { selection.add(each); });
  selection.finish();
}

std::optional<Occurrence> Searcher::find_best(Bytes haystack, Metric metric) {
  const Length m = pattern_.length();
  if (m == 0) return std::nullopt;
  for (Length bound = first_best_bound; 2 * bound < m; bound *= best_bound_growth) {
    if (const auto best = find_best_within(haystack, bound, metric)) return best;
  }
  return find_best_within(haystack, m, metric);
}

std::optional<Occurrence> Searcher::find_best_within(Bytes haystack, Length bound, Metric metric) {
  std::optional<Occurrence> best;
  const auto visit = [&](auto text, HaystackWindow window) {
    // Ends in the overlap come again, and harmlessly: none outranks what was found for it before.
    find_ends(text, bound, metric, Wanted::nearest);
    for (const Occurrence& each : found_) bound = std::min(bound, each.distance);
    std::erase_if(found_, [&](const Occurrence& each) { return each.distance > bound; });
    find_starts(text, metric);
    for (const Occurrence& each : found_) {
      const Occurrence candidate = shifted(each, window.offset);
      if (!best || outranks(candidate, *best)) best = candidate;
    }
    // A later match at the same distance wins only by being longer.
    if (best && best->distance == bound && best->length() == longest_match(bound, metric)) --bound;
    return bound >= 0;
  };
  for_each_window(haystack, *encoding_, longest_match(bound, metric), window_codes_, visit);
  return best;
}

template <class Char>
void Searcher::find_ends(Chars<Char> text, Length bound, Metric metric, Wanted wanted) {
  found_.clear();
  std::span<const Stretch> stretches =
      piece_filter_.stretches(text, pattern_.characters<Char>(), bound, metric);
  if (stretches.empty()) return;

  // Where pieces occur all over, one pass of the lanes is cheaper than many short ones.
  const Stretch hull{stretches.front().start, stretches.back().end};
  Length covered = 0;
  for (const Stretch& stretch : stretches) covered += stretch.length();
  if (covered * lane_gain > hull.length() && lanes_pay(pattern_.length(), bound, covered)) {
    stretches = {&hull, 1};
  }

  for (const Stretch& stretch : stretches) {
    scan(text, stretch, bound, metric, wanted);
    if (wanted == Wanted::any && !found_.empty()) return;
  }
}

template <class Char>
void Searcher::scan(Chars<Char> text, Stretch stretch, Length bound, Metric metric, Wanted wanted) {
  assert(bound >= 0 && is_searchable(metric));
  if (!shifts(metric)) {
    return scan_mismatches(pattern_.characters<Char>(), text, stretch, bound, found_);
  }
  std::span<const Stretch> parts(&stretch, 1);
  // Under a bound that most text meets, the lanes would rule out nothing.
  if (4 * bound < 3 * pattern_.length() && lanes_pay(pattern_.length(), bound, stretch.length())) {
    filter_in_lanes(pattern_, text, stretch, bound, metric, lane_stretches_);
    parts = lane_stretches_;
  }
  for (const Stretch& part : parts) {
    scan_last_row(pattern_, text, part, bound, metric, Anchor::none, wanted, workspace_, found_);
    if (wanted == Wanted::any && !found_.empty()) return;
  }
}

template <class Char>
void Searcher::find_starts(Chars<Char> text, Metric metric) {
  if (shifts(metric)) start_finder_.find(pattern_, text, metric, found_, workspace_);
}

}  // namespace editdist
