// The optional steps of folding, which follow those of fold.h. None makes a text longer.
//
// Indexes store the results: a change to any of them means that users must REINDEX.
#pragma once

#include <string_view>

#include "core/fold/fold.h"

namespace editdist {

// The steps apply in this order.
struct FoldOptions {
  bool marks = false;        // Drop Arabic and Hebrew points, and unify the forms of alef and yeh.
  bool punctuation = false;  // Drop apostrophes; other punctuation and symbols become spaces.
  bool order = false;        // Sort the words.

  // Turns on the option of that name, in lower case. Returns false if there is none.
  bool set(std::string_view name);
};

// These two rewrite folded text.

void refold_utf8(FoldOptions options, Buffer<std::uint8_t>& text);

// A character stays as it is if it has no conversion, and all but ASCII do if the transcoder is
// null.
void refold_transcoded(FoldOptions options, const Encoding& encoding, Transcoder* transcoder,
                       Buffer<std::uint8_t>& text);

}  // namespace editdist
