// A stable counting sort on each byte of the characters, lowest first.
#include "core/distance/positions.h"

#include <array>
#include <numeric>

namespace editdist {

template <class Char>
Buffer<std::int32_t> positions_by_character(Chars<Char> text) {
  Pacer pacer;
  Buffer<std::int32_t> order;  // empty until the first pass: the order of the text
  Buffer<std::int32_t> next;
  Code bits_in_use = 0;
  for (int shift = 0; shift == 0 || (shift < 32 && bits_in_use >> shift != 0); shift += 8) {
    std::array<std::int32_t, 256> starts{};
    for (const Char character : text) {
      ++starts[(character >> shift) & 0xff];
      bits_in_use |= character;
      pacer.advance(1);
    }
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0);
    next.resize(text.size());
    for (Length i = 0; i < std::ssize(text); ++i) {
      const Length position = shift == 0 ? i : order[i];
      next[starts[(text[position] >> shift) & 0xff]++] = position;
      pacer.advance(1);
    }
    order.swap(next);
  }
  return order;
}

template Buffer<std::int32_t> positions_by_character(Bytes);
template Buffer<std::int32_t> positions_by_character(Chars<Code>);

}  // namespace editdist
