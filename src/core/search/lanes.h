// The lane filter: runs the search matrix over several stretches of a text at once.
#pragma once

#include "core/search/occurrence.h"
#include "core/search/pattern.h"

namespace editdist {

// Would the lanes beat one column on a stretch of that length, on this CPU?
bool lanes_pay(Length pattern_length, Length bound, Length text_length);

// Replaces `found` with disjoint parts of the stretch, in order, such that each of its substrings
// within the bound lies in one. Needs lanes_pay(), and levenshtein or osa.
template <class Char>
void filter_in_lanes(const SearchPattern& pattern, Chars<Char> text, Stretch stretch, Length bound,
                     Metric metric, Buffer<Stretch>& found);

}  // namespace editdist
