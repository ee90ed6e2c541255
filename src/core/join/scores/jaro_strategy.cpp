#include "core/join/scores/jaro_strategy.h"

namespace editdist {

// The prefix, with its first character highest.
std::uint32_t JaroStrategy::key_of(Bytes text) const {
  static_assert(winkler_prefix <= sizeof(std::uint32_t));
  std::uint32_t key = 0;
  for (Length i = 0; i < std::min(longest_prefix_, std::ssize(text)); ++i) {
    key |= std::uint32_t{text[i]} << (24 - 8 * i);
  }
  return key;
}

void JaroStrategy::prepare(Length length, Length probe_length) {
  const Length shorter = std::min(length, probe_length);
  levels_.clear();
  // A count may be too high, and so even above the length.
  Length high = unbounded;
  for (Length prefix = 0; prefix <= std::min(longest_prefix_, shorter); ++prefix) {
    const Length low = least_jaro_matches(length, probe_length, prefix, test().least_score);
    if (low > std::min(high, shorter)) continue;
    levels_.push_back(
        {static_cast<std::uint32_t>(std::uint64_t{UINT32_MAX} >> 8 * prefix), low, high});
    high = low - 1;
  }
}

void JaroStrategy::select(Bytes probe, Sections block) {
  const std::uint32_t key = key_of(probe);
  for (const Level& level : levels_) {
    block = with_keys(block, key & ~level.free_bits, key | level.free_bits);
    try_sections(block, level.low, level.high);
  }
}

}  // namespace editdist
