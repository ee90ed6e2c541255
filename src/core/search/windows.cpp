#include "core/search/windows.h"

#include <cstring>

#include "core/distance/affix.h"

namespace editdist {
namespace {

constexpr Length batch = 2 * affix::word_bytes;

// Most text with a wide character is still mostly ASCII. Returns false if this batch is not.
bool widen_ascii(const std::uint8_t* at, Code* codes) {
  Word words[2];
  std::memcpy(words, at, batch);
  if (((words[0] | words[1]) & 0x8080808080808080) != 0) return false;
  // A copy cannot overlap the codes, so the loop becomes vector code.
  std::uint8_t bytes[batch];
  std::memcpy(bytes, at, batch);
  for (Length i = 0; i < batch; ++i) codes[i] = bytes[i];
  return true;
}

// Decodes the whole characters of a batch, steps past them and returns their number. Widths are
// hard to predict, so it takes a byte at a time without a branch.
Length decode_batch(const Encoding& encoding, const std::uint8_t*& at, Code* codes) {
  Length count = 0;
  Code code = 0;
  Code missing = 0;  // the bytes that the character still lacks
  Code taken = 0;
#pragma GCC unroll 16
  for (Length i = 0; i < batch; ++i) {
    const Code is_first = -Code{missing == 0};
    missing += (encoding.width(at[i]) & is_first) - 1;
    code = (code << 8 & ~is_first) | at[i];
    taken = (taken & ~is_first) + 1;
    codes[count] = code;
    count += missing == 0;
  }
  at += batch - (taken & -Code{missing != 0});
  return count;
}

}  // namespace

Code* decode_some(const Encoding& encoding, const std::uint8_t*& at, const std::uint8_t* end,
                  Length count, Code* codes) {
  Pacer pacer;
  const std::uint8_t* from = at;
  for (Length done = 0; count >= batch && end - from >= batch; codes += done, count -= done) {
    pacer.advance(batch);
    if (widen_ascii(from, codes)) {
      from += batch;
      done = batch;
    } else {
      done = decode_batch(encoding, from, codes);
    }
  }
  for (; count > 0 && from < end; --count) *codes++ = encoding.next(from, end);
  at = from;
  return codes;
}

}  // namespace editdist
