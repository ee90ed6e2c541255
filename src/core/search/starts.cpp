// A match at distance d keeps within d diagonals of its end, and there are two ways to its start.
//
//   backwards  An anchored scan of the reversed pattern from the end: O(m + m * d / 64) for each.
//   in a band  The plain recurrence, in which a cell also holds the earliest start of its cheapest
//              paths. A group of ends w apart shares one band: O(m * (w + d)) for them all.
//
// So a lone match is bit-parallel, and where every end is a match, each costs O(m).
#include "core/search/starts.h"

#include <utility>

#include "core/distance/strip.h"
#include "core/search/last_row.h"

namespace editdist {
namespace {

// A cell of the band is its distance times this, plus its start: the least cell is the best.
constexpr std::int64_t one_edit = std::int64_t{1} << 31;
constexpr std::int64_t outside_band = std::int64_t{1} << 62;

// What a step of a bit-parallel column costs, in cells of the band.
constexpr double cells_per_step = 2;

Length greatest_distance(std::span<const Occurrence> occurrences) {
  Length greatest = 0;
  for (const Occurrence& each : occurrences) greatest = std::max(greatest, each.distance);
  return greatest;
}

bool band_is_cheaper(Length m, std::span<const Occurrence> group) {
  double steps_per_row = 0;
  for (const Occurrence& each : group) {
    if (each.distance == 0) continue;
    steps_per_row += m <= word_bits ? 1 : 2 + 3.0 * each.distance / std::min(m, tallest_strip());
  }
  const Length width = group.back().end - group.front().end + 2 * greatest_distance(group) + 1;
  return width < cells_per_step * steps_per_row;
}

}  // namespace

template <class Char>
void StartFinder::find(const SearchPattern& pattern, Chars<Char> text, Metric metric,
                       std::span<Occurrence> occurrences, Workspace& workspace) {
  while (!occurrences.empty()) {
    // A group goes on while the bands of its ends touch.
    std::size_t size = 1;
    for (; size < occurrences.size(); ++size) {
      const Occurrence& last = occurrences[size - 1];
      const Occurrence& next = occurrences[size];
      if (next.end - next.distance > last.end + last.distance + 1) break;
    }
    const std::span<Occurrence> group = occurrences.first(size);
    if (band_is_cheaper(pattern.length(), group)) {
      find_in_band(pattern, text, metric, group);
    } else {
      find_backwards(pattern, text, metric, group, workspace);
    }
    occurrences = occurrences.subspan(size);
    host::poll();
  }
}

template <class Char>
void StartFinder::find_backwards(const SearchPattern& pattern, Chars<Char> text, Metric metric,
                                 std::span<Occurrence> occurrences, Workspace& workspace) {
  for (Occurrence& each : occurrences) {
    const Length longest = std::min(pattern.length() + each.distance, each.end);
    each.start = each.end - longest;
    if (each.distance == 0) continue;
    if (!has_reverse_) reverse_.assign_reverse(pattern);
    has_reverse_ = true;
    Char* const reversed = scratch(std::get<Buffer<Char>>(reversed_text_), longest);
    std::reverse_copy(text.begin() + each.start, text.begin() + each.end, reversed);
    lengths_.clear();
    scan_last_row(reverse_, Chars<Char>(reversed, longest), {0, longest}, each.distance, metric,
                  Anchor::start, Wanted::all, workspace, lengths_);
    each.start = each.end - lengths_.back().end;
    host::poll();
  }
}

template <class Char>
void StartFinder::find_in_band(const SearchPattern& pattern, Chars<Char> text, Metric metric,
                               std::span<Occurrence> occurrences) {
  const Chars<Char> rows = pattern.characters<Char>();
  const Length m = pattern.length();
  const Length margin = greatest_distance(occurrences);
  // Place p of row i is column i + shift + p. Places 0 and width + 1 stay outside the band.
  const Length shift = occurrences.front().end - m - margin - 1;
  const Length width = occurrences.back().end - m + margin - shift;
  cells_.assign(3 * (width + 2), outside_band);
  std::int64_t* row = cells_.data();
  std::int64_t* above = row + width + 2;
  std::int64_t* two_above = above + width + 2;
  for (Length p = std::max<Length>(1, -shift); p <= width; ++p) row[p] = shift + p;

  Pacer pacer;
  for (Length i = 1; i <= m; ++i) {
    two_above = std::exchange(above, std::exchange(row, two_above));
    const Length column_zero = -(i + shift);
    if (column_zero >= 1 && column_zero <= width) row[column_zero] = i * one_edit;
    const Length first = std::max<Length>(column_zero, 0) + 1;
    const Length last = std::min(width, column_zero + std::ssize(text));
    if (first > last) continue;
    const Char character = rows[i - 1];
    const bool may_swap = transposes(metric) && i > 1;
    std::int64_t left = row[first - 1];
    for (Length p = first, j = first - column_zero; p <= last; ++p, ++j) {
      std::int64_t cell =
          std::min(above[p] + (text[j - 1] != character) * one_edit, above[p + 1] + one_edit);
      if (may_swap && j > 1 && (text[j - 2] == character) && (text[j - 1] == rows[i - 2])) {
        cell = std::min(cell, two_above[p] + one_edit);
      }
      row[p] = left = std::min(cell, left + one_edit);
    }
    pacer.advance(last - first + 1);
  }
  for (Occurrence& each : occurrences) each.start = row[each.end - m - shift] % one_edit;
}

template void StartFinder::find(const SearchPattern&, Bytes, Metric, std::span<Occurrence>,
                                Workspace&);
template void StartFinder::find(const SearchPattern&, Chars<Code>, Metric, std::span<Occurrence>,
                                Workspace&);
template void StartFinder::find_backwards(const SearchPattern&, Chars<Code>, Metric,
                                          std::span<Occurrence>, Workspace&);
template void StartFinder::find_in_band(const SearchPattern&, Chars<Code>, Metric,
                                        std::span<Occurrence>);

}  // namespace editdist
