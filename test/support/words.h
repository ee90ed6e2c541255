// The similarity of words in any order, and the search for whole words, by their definitions.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "core/distance/similarity.h"
#include "support/search.h"

namespace editdist::test {

// Alphabets with separators. Only those in `non_word_characters` are no part of a word.
inline Text alphabet_of_words(Samples& samples) {
  return characters_of(samples.pick(
      std::array{"ab ", "abc \t", "abcdefghijklmnop   ", "aé中 —", "абвг1 😀", "abcdefghiÉ "}));
}
inline const Text non_word_characters = characters_of(" \t—😀");

// Tries every set of partners, and so takes only a few words.
inline double reference_word_similarity(const Text& a, const Text& b) {
  std::array<std::vector<Text>, 2> words;
  std::array<Length, 2> letters{};
  for (const int side : {0, 1}) {
    words[side].emplace_back();
    for (const Code character : side == 0 ? a : b) {
      if (character != ' ' && character != '\t') {
        words[side].back().push_back(character);
        ++letters[side];
      } else if (!words[side].back().empty()) {
        words[side].emplace_back();
      }
    }
  }
  const std::size_t size = std::max(words[0].size(), words[1].size());
  for (std::vector<Text>& own : words) own.resize(size);
  std::vector<Length> costs;
  for (const Text& x : words[0]) {
    for (const Text& y : words[1]) costs.push_back(reference_distance(x, y, Metric::levenshtein));
  }
  // least[set] is the cost of pairing the first words of a with that set of those of b.
  std::vector<Length> least(std::size_t{1} << size, unbounded);
  least[0] = 0;
  for (std::size_t set = 1; set < least.size(); ++set) {
    for (std::size_t j = 0; j < size; ++j) {
      if ((set >> j & 1) == 0) continue;
      least[set] = std::min(least[set], least[set ^ (std::size_t{1} << j)] +
                                            costs[(std::popcount(set) - 1) * size + j]);
    }
  }
  return similarity(std::max(letters[0], letters[1]), least.back());
}

// The candidate of each end of a word, if it is within the bound.
inline Occurrences reference_word_candidates(const Text& haystack, const Text& pattern,
                                             Length bound, Metric metric) {
  const auto is_in_word = [&](Length at) {
    return at >= 0 && at < std::ssize(haystack) &&
           std::ranges::count(non_word_characters, haystack[at]) == 0;
  };
  Occurrences found;
  for (Length end = 1; end <= std::ssize(haystack) && !pattern.empty(); ++end) {
    if (!is_in_word(end - 1) || is_in_word(end)) continue;
    Occurrence best{{0, end}, bound + 1};
    for (Length start = std::max<Length>(end - std::ssize(pattern) - bound, 0); start < end;
         ++start) {
      if (!is_in_word(start) || is_in_word(start - 1)) continue;
      const Text part(haystack.begin() + start, haystack.begin() + end);
      const Length distance = reference_distance(pattern, part, metric);
      if (distance < best.distance) best = {{start, end}, distance};
    }
    if (best.distance <= bound) found.push_back(best);
  }
  return found;
}

}  // namespace editdist::test
