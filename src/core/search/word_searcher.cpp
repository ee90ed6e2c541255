// The matrix of head_column.h with another top row: a match may start for free only at the start of
// a word, and elsewhere pays for the characters since. That row falls by more than one at a time,
// which the bit-parallel kernels cannot hold, so they only rule out the haystacks in which not even
// a part of a word matches.
//
// Values never fall along a path, so only the *live* cells, those within the bound, are kept. On
// text unlike the pattern a column has O(bound) of them, and at worst all m + 1.
#include "core/search/word_searcher.h"

#include <algorithm>

namespace editdist {
namespace {

// A cell is its distance times this, plus its start: the least is the longest of the nearest.
constexpr std::int64_t one_edit = std::int64_t{1} << 30;
constexpr std::int64_t dead = std::int64_t{1} << 62;

}  // namespace

void WordSearcher::SparseColumn::clear() {
  for (const std::int32_t row : live_rows) cells[row] = dead;
  live_rows.clear();
}

// A live cell is in the top row, or below a live cell of its own column, or beside or diagonally
// below one of the last column. One that a transposition reaches is too, by way of a substitution.
void WordSearcher::advance(std::int64_t top, Code previous, Code character, std::int64_t limit,
                           Metric metric) {
  newest_first_ = {newest_first_[2], newest_first_[0], newest_first_[1]};
  SparseColumn& now = columns_[newest_first_[0]];
  const SparseColumn& last = columns_[newest_first_[1]];
  const SparseColumn& before_last = columns_[newest_first_[2]];
  const Chars<Code> pattern = anywhere_.pattern().characters<Code>();
  now.clear();

  const auto keep = [&](Length row, std::int64_t cell) {
    if (cell >= limit) return;
    now.live_rows.push_back(static_cast<std::int32_t>(row));
    now.cells[row] = cell;
  };
  Length i = 1;
  const auto fill = [&](Length first, Length at_least_to) {
    for (i = std::max(i, first);
         i <= std::ssize(pattern) && (i <= at_least_to || now.cells[i - 1] != dead); ++i) {
      std::int64_t cell = last.cells[i - 1] + (pattern[i - 1] != character) * one_edit;
      if (shifts(metric)) {
        cell = std::min(cell, std::min(last.cells[i], now.cells[i - 1]) + one_edit);
      }
      if (transposes(metric) && i > 1 && pattern[i - 1] == previous &&
          pattern[i - 2] == character) {
        cell = std::min(cell, before_last.cells[i - 2] + one_edit);
      }
      keep(i, cell);
    }
  };
  keep(0, shifts(metric) ? std::min(top, last.cells[0] + one_edit) : top);
  fill(1, 0);
  for (const Length row : last.live_rows) fill(row, row + 1);
  pacer_.advance(4 + std::ssize(now.live_rows));
}

template <class Visit>
void WordSearcher::scan(Bytes haystack, Length bound, Metric metric, Cuts cuts, Visit visit) {
  const Length m = anywhere_.pattern().length();
  if (m == 0 || !anywhere_.contains(haystack, bound, metric)) return;
  for (SparseColumn& column : columns_) {
    column.clear();
    column.cells.resize(m + 1, dead);
  }

  const std::int64_t limit = (bound + 1) * one_edit;
  const std::uint8_t* at = haystack.data();
  const std::uint8_t* const end = at + haystack.size();
  // Column j lies between `character` and `next`.
  Code previous = 0;
  Code character = 0;
  bool is_in_word = cuts.at_start;
  for (Length j = 0;; ++j) {
    const bool is_last = at == end;
    const Code next = is_last ? 0 : encoding_->next(at, end);
    const bool was_in_word =
        std::exchange(is_in_word, is_last ? cuts.at_end : characters_.contains(next));
    advance(is_in_word && !was_in_word ? j : dead, previous, character, limit, metric);
    const std::int64_t cell = columns_[newest_first_[0]].cells[m];
    if (was_in_word && !is_in_word && cell != dead &&
        !visit(Occurrence{{cell % one_edit, j}, cell / one_edit})) {
      return;
    }
    if (is_last) return;
    previous = std::exchange(character, next);
  }
}

bool WordSearcher::contains(Bytes haystack, Length bound, Metric metric, Cuts cuts) {
  bool is_found = false;
  scan(haystack, bound, metric, cuts, [&](const Occurrence& /*candidate*/) {
    is_found = true;
    return false;
  });
  return is_found;
}

void WordSearcher::find_all(Bytes haystack, Length bound, Metric metric,
                            const OccurrenceSink& sink) {
  scan(haystack, bound, metric, {}, [&](const Occurrence& candidate) {
    sink(candidate);
    return true;
  });
}

void WordSearcher::find_disjoint(Bytes haystack, Length bound, Metric metric,
                                 const OccurrenceSink& sink) {
  DisjointSelection selection(longest_match(bound, metric), sink);
  find_all(haystack, bound, metric, [&](const Occurrence& each) { selection.add(each); });
  selection.finish();
}

// A candidate is no further from the pattern than its last word alone is.
Length WordSearcher::useful_bound(Bytes haystack, Length bound) {
  Length farthest = anywhere_.pattern().length();
  const std::uint8_t* at = haystack.data();
  const std::uint8_t* const end = at + haystack.size();
  for (Length word = 0; at < end && farthest < bound; pacer_.advance(1)) {
    word = characters_.contains(encoding_->next(at, end)) ? word + 1 : 0;
    farthest = std::max(farthest, word);
  }
  return std::min(bound, farthest);
}

}  // namespace editdist
