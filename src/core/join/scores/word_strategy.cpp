#include "core/join/scores/word_strategy.h"

#include <algorithm>

#include "core/distance/similarity.h"

namespace editdist {

std::uint32_t WordStrategy::key_of(Bytes text) const {
  std::uint32_t letters = 0;
  for (const std::uint8_t character : text) letters += !separates_words(character);
  return letters;
}

Bytes WordStrategy::counted(Bytes text) {
  std::uint8_t* const letters = scratch(letters_, std::ssize(text));
  std::size_t size = 0;
  for (const std::uint8_t character : text) {
    letters[size] = character;
    size += !separates_words(character);
  }
  return {letters, size};
}

void WordStrategy::select(Bytes probe, Sections block) {
  const Length own = key_of(probe);
  const auto least_shared_of = [&](Length n) {
    return n - bound_for_similarity(n, test().least_score);
  };
  // The probe sets n for all that have no more letters than it.
  const Length for_shorter = least_shared_of(own);
  try_sections(with_keys(block, for_shorter, own), for_shorter, unbounded);
  for (const Section& section : with_keys(block, own + 1, UINT32_MAX)) {
    const Length least = least_shared_of(section.key);
    if (least > own) break;
    try_sections({&section, 1}, least, unbounded);
  }
}

}  // namespace editdist
