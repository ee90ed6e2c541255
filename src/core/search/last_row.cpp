// A pattern of one word takes one step a character (head_column.h). A longer one is swept in strips
// from the top down (distance/strip.h), in O(m * n / 64) time at worst and a byte for each column.
//
// The cut-off is that of Ukkonen, "Finding approximate patterns in strings", turned on its side.
// Values never fall along a path, so a strip is swept only where a path from a cell within the
// bound on its top edge can go. Invariant: each cell is the cost of some path, and is exact if the
// true value is within the bound. On text unlike the pattern, that ends after O(bound) rows.
#include "core/search/last_row.h"

#include "core/distance/strip.h"

namespace editdist {
namespace {

// Under a small bound, the cut-off comes within that many rows, and a tall strip would overshoot.
constexpr Length rows_before_tall_strips = 2 * word_bits;

// Calls take(column, carry) with each carry out of the pattern's head, until it returns false.
template <Metric M, class Char, class Take>
inline void fill_head(const MatchMasks<1>& head, Chars<Char> text, Anchor anchor, Take take) {
  HeadColumn<M> column(head.length(), anchor);
  for (Length j = 0;; host::poll()) {
    for (const Length stop = std::min(j + columns_between_polls, std::ssize(text)); j < stop; ++j) {
      Carry<Word> carry;
      column.advance(head.of(text[j])[0], carry);
      if (!take(j, carry)) return;
    }
    if (j == std::ssize(text)) return;
  }
}

// The part of an edge between strips that has been computed.
struct LiveEdge {
  std::uint8_t* carries;  // carries[j] leads from cell j to cell j + 1
  Length first;
  Length last;
  Length first_value;

  // Narrows it to the cells within the bound, and one more on each side for a transposition
  // across the edge. Returns false if there is none.
  bool narrow(Length bound, Pacer& pacer) {
    Length value = first_value;
    Length j = first;
    for (; value > bound; pacer.advance(1)) {
      if (j == last) return false;
      first = j;
      first_value = value;
      value += edge::slope(carries[j++]);
    }
    Length last_live = j;
    for (; j < last; pacer.advance(1)) {
      value += edge::slope(carries[j++]);
      if (value <= bound) last_live = j;
    }
    last = std::min(last_live + 1, last);
    return true;
  }

  // Insertions lead on from the last cell.
  void extend(Length new_last) {
    std::fill(carries + last, carries + new_last, edge::rising);
    last = new_last;
  }
};

template <Metric M, class Char, class Report>
void scan_strips(const SearchPattern& pattern, Chars<Char> text, Length bound, Anchor anchor,
                 Workspace& workspace, Report report) {
  const Length n = std::ssize(text);
  Length row = pattern.head().length();
  LiveEdge live{scratch(workspace.carries, n), 0, n, row};
  if (anchor == Anchor::start) live.last = std::min(row + bound + 1, n);
  fill_head<M>(pattern.head(), text.first(live.last), anchor,
               [carries = live.carries](Length j, const Carry<Word>& carry) {
                 carries[j] = (carry.plus << edge::plus_bit) | (carry.minus << edge::minus_bit) |
                              (carry.swap << edge::swap_bit);
                 return true;
               });
  Pacer pacer;
  while (row < pattern.length()) {
    if (!live.narrow(bound, pacer)) return;
    const bool is_tall = pattern.length() - row >= tallest_strip() &&
                         std::max(row, 2 * bound) >= rows_before_tall_strips;
    const Length height = is_tall ? tallest_strip() : word_bits;
    live.extend(std::min(live.last + height + bound + 1, n));
    fill_strip(pattern.characters<Char>().subspan(row, height),
               part_of(text, {live.first, live.last}), live.carries + live.first, M, workspace,
               pacer);
    live.first_value += height;
    row += height;
  }
  for (Length j = live.first, value = live.first_value; j < live.last; ++j, pacer.advance(1)) {
    value += edge::slope(live.carries[j]);
    if (value <= bound) report(j, value);
  }
}

template <Metric M, class Char>
void scan(const SearchPattern& pattern, Chars<Char> text, Length offset, Length bound,
          Anchor anchor, Wanted wanted, Workspace& workspace, Buffer<Occurrence>& found) {
  const auto report = [&found, offset](Length j, Length distance) {
    found.push_back({{offset, offset + j + 1}, distance});
  };
  if (pattern.length() > word_bits) {
    return scan_strips<M>(pattern, text, bound, anchor, workspace, report);
  }
  fill_head<M>(pattern.head(), text, anchor,
               [=, value = pattern.length()](Length j, const Carry<Word>& carry) mutable {
                 value += static_cast<Length>(carry.plus - carry.minus);
                 if (value <= bound) [[unlikely]] {
                   report(j, value);
                   if (wanted == Wanted::nearest) bound = value;
                 }
                 return value > bound || wanted != Wanted::any;
               });
}

}  // namespace

template <class Char>
void scan_last_row(const SearchPattern& pattern, Chars<Char> text, Stretch stretch, Length bound,
                   Metric metric, Anchor anchor, Wanted wanted, Workspace& workspace,
                   Buffer<Occurrence>& found) {
  if (stretch.length() == 0) return;
  with_metric<is_searched_by_columns>(metric, [&](auto m) {
    scan<decltype(m)::value>(pattern, part_of(text, stretch), stretch.start, bound, anchor, wanted,
                             workspace, found);
  });
}

template void scan_last_row(const SearchPattern&, Bytes, Stretch, Length, Metric, Anchor, Wanted,
                            Workspace&, Buffer<Occurrence>&);
template void scan_last_row(const SearchPattern&, Chars<Code>, Stretch, Length, Metric, Anchor,
                            Wanted, Workspace&, Buffer<Occurrence>&);

}  // namespace editdist
