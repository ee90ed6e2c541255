#include "core/distance/affix.h"

namespace editdist::affix {
namespace {

constexpr Length batch_bytes = 64;

// Vectors of 16 bytes need no choice at run time: every x86-64 and arm64 CPU has them.
inline bool batches_differ(const std::uint8_t* a, const std::uint8_t* b) {
  using TwoWords [[gnu::vector_size(16)]] = std::uint64_t;
  TwoWords bits{};
#pragma GCC unroll 4
  for (Length at = 0; at < batch_bytes; at += sizeof bits) {
    TwoWords x;
    TwoWords y;
    std::memcpy(&x, a + at, sizeof x);
    std::memcpy(&y, b + at, sizeof y);
    bits |= x ^ y;
  }
  return (bits[0] | bits[1]) != 0;
}

// Counts equal bytes in one direction. start(done, size) is the offset of the `size` bytes that
// come after the first `done`, and first_bit(bits) finds the nearest difference in a word.
template <class Start, class FirstBit>
Length equal_bytes(const std::uint8_t* a, const std::uint8_t* b, Length limit, Start start,
                   FirstBit first_bit) {
  Pacer pacer;
  Length done = 0;
  for (; done + batch_bytes <= limit; done += batch_bytes) {
    const Length at = start(done, batch_bytes);
    if (batches_differ(a + at, b + at)) break;
    pacer.advance(1);
  }
  for (;; done += word_bytes) {
    // The last word overlaps bytes that are known to be equal.
    done = std::min(done, limit - word_bytes);
    const Length at = start(done, word_bytes);
    if (const std::uint64_t bits = difference(a + at, b + at)) return done + first_bit(bits) / 8;
    if (done + word_bytes == limit) return limit;
  }
}

}  // namespace

Length equal_bytes_after(const std::uint8_t* a, const std::uint8_t* b, Length limit) {
  return equal_bytes(
      a, b, limit, [](Length done, Length /*size*/) { return done; },
      [](std::uint64_t bits) { return std::countr_zero(bits); });
}

Length equal_bytes_before(const std::uint8_t* a, const std::uint8_t* b, Length limit) {
  return equal_bytes(
      a, b, limit, [](Length done, Length size) { return -done - size; },
      [](std::uint64_t bits) { return std::countl_zero(bits); });
}

}  // namespace editdist::affix
