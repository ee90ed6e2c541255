// The cells of the search matrix's last row that are within a bound: where matches end.
#pragma once

#include "core/distance/workspace.h"
#include "core/search/head_column.h"
#include "core/search/occurrence.h"
#include "core/search/pattern.h"

namespace editdist {

// Appends, in order, each end in the stretch at which a substring of the stretch is within the
// bound, with its distance. The start is left as that of the stretch. For levenshtein and osa.
template <class Char>
void scan_last_row(const SearchPattern& pattern, Chars<Char> text, Stretch stretch, Length bound,
                   Metric metric, Anchor anchor, Wanted wanted, Workspace& workspace,
                   Buffer<Occurrence>& found);

}  // namespace editdist
