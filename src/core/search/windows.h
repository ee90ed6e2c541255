// A haystack as a series of overlapping windows, so that it is never decoded all at once.
#pragma once

#include <algorithm>

#include "core/distance/workspace.h"
#include "core/text.h"

namespace editdist {

// Long enough to fill the vector lanes, and short enough to stay in the first-level cache.
inline constexpr Length least_window_step = 8192;

struct HaystackWindow {
  Length offset;  // the characters before the window
  Length seen;    // the characters at its start that the last window had too
};

// Decodes up to `count` characters from `at` on, steps past them, and returns the end of the codes.
Code* decode_some(const Encoding& encoding, const std::uint8_t*& at, const std::uint8_t* end,
                  Length count, Code* codes);

// Calls visit(characters, window) until it returns false. The characters are bytes where they can
// be. A substring of up to `overlap` characters lies wholly in the first window that has its end.
template <class Visit>
void for_each_window(Bytes haystack, const Encoding& encoding, Length overlap, Buffer<Code>& codes,
                     Visit visit) {
  const Length step = std::max(least_window_step, 4 * overlap);
  const std::uint8_t* const end = haystack.data() + haystack.size();
  const std::uint8_t* next = haystack.data();
  for (HaystackWindow window{0, 0};; window = {window.offset + step, overlap}) {
    const Bytes bytes(next, std::min<Length>(step + overlap, end - next));
    if (encoding.is_narrow(bytes)) {
      if (!visit(bytes, window) || next + bytes.size() == end) return;
      next += step;
    } else {
      Code* const first = scratch(codes, std::ssize(bytes));
      Code* const middle = decode_some(encoding, next, end, step, first);
      const std::uint8_t* at = next;
      const Code* const last = decode_some(encoding, at, end, overlap, middle);
      if (!visit(Chars<Code>(first, last), window) || at == end) return;
    }
    host::poll();
  }
}

}  // namespace editdist
