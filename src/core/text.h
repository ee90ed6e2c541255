// Strings as bytes and as characters.
//
// In every encoding that a PostgreSQL server can use, the first byte of a character gives its
// width, of at most four bytes, and every byte of a wide character has its high bit set.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "core/memory.h"

namespace editdist {

// A count of characters, a distance or a bound. Strings are shorter than 2^30 bytes and a bound
// is at most 2^31 - 1, so sums and products of two of them cannot overflow.
using Length = std::int64_t;

// A character of any width: its bytes as one big-endian number. Equal codes are equal characters.
using Code = std::uint32_t;

// Char is std::uint8_t where every character is one byte, and Code elsewhere.
template <class Char>
using Chars = std::span<const Char>;
using Bytes = Chars<std::uint8_t>;

inline Bytes as_bytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}
inline std::string_view as_string(Bytes text) {
  return {reinterpret_cast<const char*>(text.data()), text.size()};
}

bool is_ascii(Bytes text);

class Encoding {
 public:
  // For each byte, the width of a character that starts with it.
  using Widths = std::array<std::uint8_t, 256>;

  explicit Encoding(const Widths& widths);

  static const Encoding& utf8();
  static const Encoding& single_byte();

  int width(std::uint8_t first_byte) const { return widths_[first_byte]; }

  // Is each character of the text one byte, so that its bytes can stand for its characters?
  bool is_narrow(Bytes text) const { return single_byte_ || is_ascii(text); }

  // Reads the character at `at` and steps past it. A character cut short by `end` counts as one.
  Code next(const std::uint8_t*& at, const std::uint8_t* end) const {
    Code code = *at++;
    for (int rest = widths_[code] - 1; rest > 0 && at < end; --rest) code = (code << 8) | *at++;
    return code;
  }

  Length length(Bytes text) const;

  // Returns the characters of the text, which live in `codes`.
  Chars<Code> decode(Bytes text, Buffer<Code>& codes) const;

 private:
  Widths widths_;
  bool single_byte_;
};

// Returns body(characters) for a text, or body(a, b) for two. They are bytes where that will do.
template <class Body>
auto with_characters(Bytes text, const Encoding& encoding, Body body) {
  if (encoding.is_narrow(text)) return body(text);
  Buffer<Code> codes;
  return body(encoding.decode(text, codes));
}

template <class Body>
auto with_characters(Bytes a, Bytes b, const Encoding& encoding, Body body) {
  if (encoding.is_narrow(a) && encoding.is_narrow(b)) return body(a, b);
  Buffer<Code> a_codes;
  Buffer<Code> b_codes;
  return body(encoding.decode(a, a_codes), encoding.decode(b, b_codes));
}

// Appends the bytes of a character.
void encode(Code code, Buffer<std::uint8_t>& bytes);

}  // namespace editdist
