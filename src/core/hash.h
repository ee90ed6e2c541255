// Quick hashing for tables in memory. Values depend on byte order: never store one.
#pragma once

#include <cstdint>
#include <cstring>

#include "core/text.h"

namespace editdist {

inline std::uint64_t load_word(const std::uint8_t* at) {
  std::uint64_t word;
  std::memcpy(&word, at, sizeof word);
  return word;
}

// Every bit of the result depends on every bit of the argument.
inline std::uint64_t mix(std::uint64_t value) {
  const __uint128_t product = static_cast<__uint128_t>(value) * 0x9e3779b97f4a7c15;
  const auto folded =
      static_cast<std::uint64_t>(product >> 64) ^ static_cast<std::uint64_t>(product);
  return folded * 0xd6e8feb86659fd93;
}

// Keeps the first `count` bytes, up to 8, of a loaded word.
inline std::uint64_t first_bytes_mask(Length count) {
  static constexpr std::uint8_t ones_then_zeros[16] = {255, 255, 255, 255, 255, 255, 255, 255};
  return load_word(ones_then_zeros + 8 - (count < 8 ? count : 8));
}

inline constexpr std::size_t hash_padding = 8;

// Reads up to that many bytes past the end of the text, but ignores them.
inline std::uint64_t hash_padded(Bytes text, std::uint64_t seed) {
  const std::uint8_t* at = text.data();
  Length rest = std::ssize(text);
  for (; rest > 8; rest -= 8, at += 8) seed = mix(seed ^ load_word(at)) + 1;
  return mix(seed ^ (load_word(at) & first_bytes_mask(rest)));
}

// Maps a hash evenly onto 0 .. size - 1.
inline std::uint32_t hash_slot(std::uint64_t hash, std::uint32_t size) {
  return static_cast<std::uint32_t>(((hash >> 32) * size) >> 32);
}

}  // namespace editdist
