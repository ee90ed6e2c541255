// Seeded random strings, the same on every platform.
#pragma once

#include <algorithm>
#include <array>
#include <random>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/text.h"

namespace editdist::test {

// A string as characters. Each is the Code of a UTF-8 character.
using Text = std::vector<Code>;

inline Bytes bytes_of(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

inline Text characters_of(std::string_view utf8) {
  Buffer<Code> codes;
  const Chars<Code> characters = Encoding::utf8().decode(bytes_of(utf8), codes);
  return {characters.begin(), characters.end()};
}

inline std::string utf8_of(const Text& text) {
  Buffer<std::uint8_t> bytes;
  for (const Code code : text) encode(code, bytes);
  return {bytes.begin(), bytes.end()};
}

// Up to 4,096 characters of three bytes each.
inline Text large_alphabet(Code size) {
  Text alphabet;
  for (Code i = 0; i < size; ++i) alphabet.push_back(0xe58080 | (i / 64) << 8 | (i % 64));
  return alphabet;
}

class Samples {
 public:
  explicit Samples(std::uint64_t seed) : random_(seed) {}

  // Both ends are included.
  Length between(Length low, Length high) {
    const Length choices = high - low + 1;
    if (choices <= 0) throw std::invalid_argument("empty range");
    return low + static_cast<Length>(random_() % choices);
  }

  template <class Choices>
  auto pick(const Choices& choices) {
    return choices[between(0, std::ssize(choices) - 1)];
  }

  // Small alphabets make the ties and repeats in which faults hide.
  Text ascii_alphabet() {
    return characters_of(pick(std::array{"ab", "abc", "ACGT", "abcdefghijklmnopqrstuvwxyz "}));
  }

  Text alphabet() {
    const Length kind = between(0, 7);
    if (kind == 0) return large_alphabet(2000);
    if (kind <= 2) return characters_of(pick(std::array{"aé", "abéß中文😀", "абвгд"}));
    return ascii_alphabet();
  }

  Text text(Length length, const Text& alphabet) {
    Text result(length);
    for (Code& code : result) code = pick(alphabet);
    return result;
  }

  // Applies that many insertions, deletions, substitutions and transpositions.
  Text edited(Text text, Length edits, const Text& alphabet) {
    for (; edits > 0; --edits) {
      const Length size = std::ssize(text);
      const Length kind = between(0, size < 2 ? size : 4);
      if (kind == 0) {
        const Length at = between(0, size);
        text.insert(text.begin() + at, pick(alphabet));
      } else if (kind == 1) {
        text.erase(text.begin() + between(0, size - 1));
      } else if (kind == 2) {
        const Length at = between(0, size - 1);
        text[at] = pick(alphabet);
      } else {
        const Length at = between(0, size - 2);
        std::swap(text[at], text[at + 1]);
        // Only damerau can also edit between the two.
        if (kind == 4 && edits > 1) {
          text.insert(text.begin() + at + 1, pick(alphabet));
          --edits;
        }
      }
    }
    return text;
  }

  // Unrelated strings, near copies, or copies with a piece moved or cut out. The first to be made
  // has up to `longest` characters, and often a length next to a multiple of the word size.
  std::pair<Text, Text> pair(Length longest, const Text& alphabet) {
    Length length = between(0, longest);
    if (length > 64 && between(0, 2) == 0) length = length / 64 * 64 - between(-1, 1);
    length = std::min(length, longest);
    Text a = text(length, alphabet);
    const Length kind = between(0, 4);
    Text b = kind == 0 ? text(between(0, longest), alphabet)
                       : edited(a, between(0, kind == 1 ? length / 3 : 5), alphabet);
    if (kind == 2) {
      const Length from = between(0, std::ssize(b));
      const Length piece = between(0, std::ssize(b) - from);
      std::rotate(b.begin() + from, b.begin() + from + piece, b.end());
      if (between(0, 1) == 0) b.resize(b.size() - piece);
    }
    if (between(0, 1) == 0) a.swap(b);
    return {a, b};
  }

  std::pair<Text, Text> pair(Length longest) { return pair(longest, alphabet()); }

 private:
  std::mt19937_64 random_;
};

}  // namespace editdist::test
