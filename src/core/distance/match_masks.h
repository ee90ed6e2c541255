// For each character, the positions at which a short pattern holds it, as bits.
#pragma once

#include <array>
#include <cassert>

#include "core/text.h"

namespace editdist {

using Word = std::uint64_t;
inline constexpr Length word_bits = 64;

// Takes patterns of up to Words * 64 characters, in the same space on any alphabet: one-byte
// characters index the table, and wider ones are hashed into a part that is at most half full.
template <int Words>
class MatchMasks {
 public:
  static constexpr Length capacity = Words * word_bits;

  // Costs O(length of this pattern and the last), whatever the size of the table.
  template <class Char>
  void assign(Chars<Char> pattern) {
    assert(std::ssize(pattern) <= capacity);
    for (const std::uint16_t slot : std::span(slots_).first(length_)) masks_[slot] = {};
    if (has_wide_) wide_.fill(0);
    has_wide_ = false;
    length_ = std::ssize(pattern);
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      const std::size_t slot = slot_of(pattern[i]);
      if (slot >= narrow_slots) {
        wide_[slot - narrow_slots] = pattern[i];
        has_wide_ = true;
      }
      slots_[i] = slot;
      masks_[slot][i / word_bits % Words] |= Word{1} << (i % word_bits);
    }
  }

  Length length() const { return length_; }

  template <class Char>
  const std::array<Word, Words>& of(Char character) const {
    return masks_[slot_of(character)];
  }

 private:
  static constexpr std::size_t narrow_slots = 256;
  static constexpr std::size_t wide_slots = 2 * capacity;

  static std::size_t slot_of(std::uint8_t character) { return character; }

  // An absent character ends at a free slot, whose mask is empty.
  std::size_t slot_of(Code character) const {
    if (character < narrow_slots) return character;
    constexpr Code golden_ratio = 0x9e3779b1;
    std::size_t at = (std::uint64_t{character * golden_ratio} * wide_slots) >> 32;
    while (wide_[at] != character && wide_[at] != 0) at = (at + 1) % wide_slots;
    return narrow_slots + at;
  }

  std::array<std::array<Word, Words>, narrow_slots + wide_slots> masks_{};
  std::array<Code, wide_slots> wide_{};
  std::array<std::uint16_t, capacity> slots_{};
  Length length_ = 0;
  bool has_wide_ = false;
};

}  // namespace editdist
