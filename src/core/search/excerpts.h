// Finds the bytes of matches, which a search gives as character positions.
#pragma once

#include <algorithm>

#include "core/search/occurrence.h"

namespace editdist {

// Walks the haystack once in all, and `longest` characters more for each match.
class Excerpts {
 public:
  Excerpts(Bytes haystack, const Encoding& encoding, Length longest)
      : rest_(haystack), encoding_(&encoding), longest_(longest) {}

  // Matches come in the order of their ends, and have at most `longest` characters.
  Bytes of(Stretch match) {
    // Not every encoding can be read backwards, so stay behind any start that may still come.
    const Length behind = std::max(match.end - longest_, position_);
    rest_ = rest_.subspan(bytes_in(rest_, behind - position_));
    position_ = behind;
    const Bytes from_start = rest_.subspan(bytes_in(rest_, match.start - position_));
    return from_start.first(bytes_in(from_start, match.length()));
  }

 private:
  // The size of the text's first characters.
  Length bytes_in(Bytes text, Length characters) {
    constexpr Length batch = 256;
    Length size = 0;
    for (Length part = 0; characters > 0; characters -= part) {
      part = std::min(characters, batch);
      pacer_.advance(part);
      if (encoding_->is_narrow(text.subspan(size, part))) {
        size += part;
      } else {
        for (Length i = 0; i < part; ++i) size += encoding_->width(text[size]);
      }
    }
    // The last character may be cut short.
    return std::min(size, std::ssize(text));
  }

  Bytes rest_;
  Length position_ = 0;  // the characters before rest_
  const Encoding* encoding_;
  Length longest_;
  Pacer pacer_;
};

}  // namespace editdist
