// Any distance but hamming from a pattern of 1 to 64 characters, in O(text length).
//
// The whole column fits in one word (see column.h, with the papers). The top row counts up by one,
// so the last cell is the length of the text plus the growth of the last column.
#pragma once

#include <algorithm>

#include "core/distance/column.h"

namespace editdist {

template <Metric M, class Char>
inline Length one_word_distance(const MatchMasks<1>& pattern, Chars<Char> text) {
  Column<M> column;
  for (Chars<Char> rest = text;; host::poll()) {
    const Chars<Char> part = rest.first(std::min<Length>(rest.size(), columns_between_polls));
    for (const Char character : part) {
      Carry<Word> top_row{1, 0, 0};
      column.advance(pattern.of(character)[0], top_row);
    }
    rest = rest.subspan(part.size());
    if (rest.empty()) break;
  }
  return std::ssize(text) + column_growth(column.plus, column.minus, pattern.length());
}

template <class Char>
inline Length one_word_distance(const MatchMasks<1>& pattern, Chars<Char> text, Metric metric) {
  return with_metric<shifts>(
      metric, [&](auto m) { return one_word_distance<decltype(m)::value>(pattern, text); });
}

}  // namespace editdist
