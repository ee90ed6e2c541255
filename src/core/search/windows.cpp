#include "core/search/windows.h"

#include <cstring>

#include "core/distance/affix.h"

namespace editdist {
namespace {

constexpr Length block = 2 * affix::word_bytes;

// Most text with a wide character is still mostly ASCII. Returns false if this block is not.
bool widen_ascii(const std::uint8_t* at, Code* codes) {
  Word words[2];
  std::memcpy(words, at, block);
  if (((words[0] | words[1]) & 0x8080808080808080) != 0) return false;
  // A copy cannot overlap the codes, so the loop becomes vector code.
  std::uint8_t bytes[block];
  std::memcpy(bytes, at, block);
  for (Length i = 0; i < block; ++i) codes[i] = bytes[i];
  return true;
}

// Decodes the whole characters of a block, steps past them and returns their number. Widths are
// hard to predict, so it takes a byte at a time without a branch.
Length decode_block(const Encoding& encoding, const std::uint8_t*& at, Code* codes) {
  Length count = 0;
  Code code = 0;
  Code missing = 0;  // the bytes that the character still lacks
  Code taken = 0;
#pragma GCC unroll 16
  for (Length i = 0; i < block; ++i) {
    const Code is_first = -Code{missing == 0};
    missing += (encoding.width(at[i]) & is_first) - 1;
    code = (code << 8 & ~is_first) | at[i];
    taken = (taken & ~is_first) + 1;
    codes[count] = code;
    count += missing == 0;
  }
  at += block - (taken & -Code{missing != 0});
  return count;
}

}  // namespace

Code* decode_some(const Encoding& encoding, const std::uint8_t*& at, const std::uint8_t* end,
                  Length count, Code* codes) {
  Pacer pacer;
  const std::uint8_t* from = at;
  for (Length done = 0; count >= block && end - from >= block; codes += done, count -= done) {
    pacer.advance(block);
    if (widen_ascii(from, codes)) {
      from += block;
      done = block;
    } else {
      done = decode_block(encoding, from, codes);
    }
  }
  for (; count > 0 && from < end; --count) *codes++ = encoding.next(from, end);
  at = from;
  return codes;
}

}  // namespace editdist
