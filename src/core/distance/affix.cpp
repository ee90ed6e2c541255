#include "core/distance/affix.h"

namespace editdist::affix {
namespace {

// A run this long is likely to go on, and memcmp() follows it with vector instructions.
constexpr Length block_bytes = 256;

// Counts equal bytes in one direction. start(done, size) is the offset of the `size` bytes that
// come after the first `done`, and first_bit(bits) finds the nearest difference in a word.
template <class Start, class FirstBit>
Length equal_bytes(const std::uint8_t* a, const std::uint8_t* b, Length limit, Start start,
                   FirstBit first_bit) {
  Pacer pacer;
  for (Length done = 0;;) {
    for (const Length stop = done + block_bytes; done < stop; done += word_bytes) {
      // The last word overlaps bytes that are known to be equal.
      done = std::min(done, limit - word_bytes);
      const Length at = start(done, word_bytes);
      if (const std::uint64_t bits = difference(a + at, b + at)) return done + first_bit(bits) / 8;
      if (done + word_bytes == limit) return limit;
    }
    for (; done + block_bytes <= limit; done += block_bytes) {
      const Length at = start(done, block_bytes);
      if (std::memcmp(a + at, b + at, block_bytes) != 0) break;
      pacer.advance(block_bytes / word_bytes);
    }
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
