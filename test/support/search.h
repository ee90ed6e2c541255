// Searching by the definitions, and random cases for it.
#pragma once

#include <ostream>
#include <vector>

#include "core/search/occurrence.h"
#include "support/reference.h"
#include "support/samples.h"

namespace editdist {

inline std::ostream& operator<<(std::ostream& out, const Occurrence& each) {
  return out << '[' << each.start << ", " << each.end << ") at " << each.distance;
}

}  // namespace editdist

namespace editdist::test {

using Occurrences = std::vector<Occurrence>;

inline auto into(Occurrences& found) {
  return [&found](const Occurrence& each) { found.push_back(each); };
}

inline constexpr std::array search_metrics = {Metric::levenshtein, Metric::osa, Metric::hamming};

// The candidate of each end, found by trying every substring.
inline Occurrences candidates_by_definition(const Text& haystack, const Text& pattern,
                                            Metric metric) {
  Occurrences found;
  for (Length end = 1; end <= std::ssize(haystack) && !pattern.empty(); ++end) {
    Occurrence best{{0, end}, unbounded};
    for (Length start = 0; start < end; ++start) {
      const Text part(haystack.begin() + start, haystack.begin() + end);
      const Length distance = reference_distance(pattern, part, metric);
      if (distance < best.distance) best = {{start, end}, distance};
    }
    if (best.distance < unbounded) found.push_back(best);
  }
  return found;
}

// The same within a bound, in O(m * n): each cell is a distance and the earliest start that has it.
inline Occurrences reference_candidates(const Text& haystack, const Text& pattern, Length bound,
                                        Metric metric) {
  using Entry = std::pair<Length, Length>;
  const auto plus = [](Entry entry, Length cost) {
    return Entry(entry.first + cost, entry.second);
  };
  const Length m = std::ssize(pattern);
  const Length gap = metric == Metric::hamming ? unbounded : 1;
  std::vector<Entry> now(m + 1);
  for (Length i = 0; i <= m; ++i) now[i] = {i * gap, 0};
  std::vector<Entry> last = now;
  std::vector<Entry> before_last = now;
  Occurrences found;
  for (Length j = 1; j <= std::ssize(haystack) && m > 0; ++j) {
    before_last.swap(last);
    last.swap(now);
    now[0] = {0, j};
    for (Length i = 1; i <= m; ++i) {
      now[i] = std::min({plus(last[i - 1], pattern[i - 1] != haystack[j - 1]), plus(last[i], gap),
                         plus(now[i - 1], gap)});
      if (metric == Metric::osa && i > 1 && j > 1 && pattern[i - 1] == haystack[j - 2] &&
          pattern[i - 2] == haystack[j - 1]) {
        now[i] = std::min(now[i], plus(before_last[i - 2], 1));
      }
    }
    if (now[m].first <= bound) found.push_back({{now[m].second, j}, now[m].first});
  }
  return found;
}

inline Occurrences reference_selection(Occurrences candidates) {
  std::sort(candidates.begin(), candidates.end(), outranks);
  std::vector<bool> is_covered;
  Occurrences taken;
  for (const Occurrence& each : candidates) {
    is_covered.resize(std::max<Length>(std::ssize(is_covered), each.end));
    const auto first = is_covered.begin() + each.start;
    if (std::count(first, first + each.length(), true) > 0) continue;
    std::fill_n(first, each.length(), true);
    taken.push_back(each);
  }
  std::sort(taken.begin(), taken.end(), [](auto a, auto b) { return a.end < b.end; });
  return taken;
}

struct SearchCase {
  Text haystack;
  Text pattern;
  Length bound;
  Metric metric;
};

// Copies of a pattern, with about as many edits as the bound allows, among random text.
inline SearchCase search_case(Samples& samples, Length pattern_length, Length haystack_length) {
  const Text alphabet = samples.alphabet();
  const Length m = pattern_length;
  SearchCase made{{}, samples.text(m, alphabet), 0, samples.pick(search_metrics)};
  made.bound = samples.between(0, samples.pick(std::array{Length{3}, m / 8, m / 3, m + 1}));
  const Length widest_gap = samples.pick(std::array{Length{2}, m, haystack_length});
  const auto append = [&](const Text& part) {
    made.haystack.insert(made.haystack.end(), part.begin(), part.end());
  };
  if (samples.between(0, 1) == 0) append(samples.text(samples.between(0, widest_gap), alphabet));
  while (std::ssize(made.haystack) < haystack_length) {
    append(samples.edited(made.pattern, samples.between(0, made.bound + 2), alphabet));
    if (std::ssize(made.haystack) >= haystack_length) break;
    append(samples.text(samples.between(0, widest_gap), alphabet));
  }
  return made;
}

}  // namespace editdist::test
