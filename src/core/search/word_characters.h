// Which characters make up the words of a haystack: those of the Unicode categories for letters,
// marks and numbers. No locale has a say.
#pragma once

#include "core/hash_table.h"
#include "core/text.h"

namespace editdist {

class Transcoder;

// How the characters of an encoding become those of Unicode.
struct Charset {
  bool is_utf8 = true;
  Transcoder* transcoder = nullptr;  // For another encoding, if it has one.
};

// A character that Unicode lacks counts as a letter, as it does in an SQL identifier.
class WordCharacters {
 public:
  explicit WordCharacters(const Charset& charset) : charset_(charset) {}

  bool contains(Code code) {
    if (code >= 128) return contains_wide(code);
    return (code | 32) - 'a' < 26 || code - '0' < 10;
  }

 private:
  bool contains_wide(Code code);

  Charset charset_;
  HashTable<bool> known_;
};

}  // namespace editdist
