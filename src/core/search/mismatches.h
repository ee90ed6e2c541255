// Searching under hamming.
#pragma once

#include "core/search/occurrence.h"

namespace editdist {

// Appends, in order, each substring of the stretch that is within the bound.
template <class Char>
void scan_mismatches(Chars<Char> pattern, Chars<Char> text, Stretch stretch, Length bound,
                     Buffer<Occurrence>& found);

}  // namespace editdist
