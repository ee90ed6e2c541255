#include "core/search/windows.h"

#include <cstring>

namespace editdist {

Code* decode_some(const Encoding& encoding, const std::uint8_t*& at, const std::uint8_t* end,
                  Length count, Code* codes) {
  // Most text with a wide character is still mostly ASCII, which is widened a block at a time.
  constexpr Length block = 16;
  Pacer pacer;
  const std::uint8_t* from = at;
  while (count > 0 && from < end) {
    pacer.advance(block);
    if (count >= block && end - from >= block) {
      std::uint8_t bytes[block];
      std::memcpy(bytes, from, block);
      if (is_ascii(bytes)) {
        for (Length i = 0; i < block; ++i) codes[i] = bytes[i];
        codes += block;
        from += block;
        count -= block;
        continue;
      }
    }
    for (Length left = std::min(block, count); left > 0 && from < end; --left, --count) {
      // The test spares a run of ASCII from waiting for each character's width.
      *codes++ = *from < 0x80 ? *from++ : encoding.next(from, end);
    }
  }
  at = from;
  return codes;
}

}  // namespace editdist
