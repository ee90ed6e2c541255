// Common prefixes and suffixes, found a machine word at a time.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>

#include "core/text.h"

namespace editdist {

namespace affix {

inline constexpr Length word_bytes = 8;

// The bits in which two words differ, with the first byte in memory as the lowest.
inline std::uint64_t difference(const std::uint8_t* a, const std::uint8_t* b) {
  std::uint64_t x;
  std::uint64_t y;
  std::memcpy(&x, a, sizeof x);
  std::memcpy(&y, b, sizeof y);
  return std::endian::native == std::endian::little ? x ^ y : __builtin_bswap64(x ^ y);
}

// Count the equal bytes from a and b on, or before them, up to a limit of at least one word.
Length equal_bytes_after(const std::uint8_t* a, const std::uint8_t* b, Length limit);
Length equal_bytes_before(const std::uint8_t* a, const std::uint8_t* b, Length limit);

}  // namespace affix

// Counts the equal characters from a and b on, up to the limit.
template <class Char>
inline Length matching_run(const Char* a, const Char* b, Length limit) {
  constexpr Length width = sizeof(Char);
  if (limit * width < affix::word_bytes) {
    Length run = 0;
    while (run < limit && a[run] == b[run]) ++run;
    return run;
  }
  const auto* x = reinterpret_cast<const std::uint8_t*>(a);
  const auto* y = reinterpret_cast<const std::uint8_t*>(b);
  if (const std::uint64_t bits = affix::difference(x, y)) return std::countr_zero(bits) / 8 / width;
  return affix::equal_bytes_after(x, y, limit * width) / width;
}

template <class Char>
inline Length common_prefix(Chars<Char> a, Chars<Char> b) {
  return matching_run(a.data(), b.data(), std::min(std::ssize(a), std::ssize(b)));
}

template <class Char>
inline Length common_suffix(Chars<Char> a, Chars<Char> b) {
  constexpr Length width = sizeof(Char);
  const Length limit = std::min(std::ssize(a), std::ssize(b));
  if (limit * width < affix::word_bytes) {
    return std::mismatch(a.rbegin(), a.rbegin() + limit, b.rbegin()).first - a.rbegin();
  }
  const auto* x = reinterpret_cast<const std::uint8_t*>(a.data() + a.size());
  const auto* y = reinterpret_cast<const std::uint8_t*>(b.data() + b.size());
  if (const std::uint64_t bits = affix::difference(x - affix::word_bytes, y - affix::word_bytes)) {
    return std::countl_zero(bits) / 8 / width;
  }
  return affix::equal_bytes_before(x, y, limit * width) / width;
}

// Keeps the distance under every metric: some cheapest script leaves common affixes alone.
template <class Char>
inline void trim_common_affixes(Chars<Char>& a, Chars<Char>& b) {
  const Length prefix = common_prefix(a, b);
  a = a.subspan(prefix);
  b = b.subspan(prefix);
  const Length suffix = common_suffix(a, b);
  a = a.first(a.size() - suffix);
  b = b.first(b.size() - suffix);
}

}  // namespace editdist
