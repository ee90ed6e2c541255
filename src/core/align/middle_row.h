// Where a cheapest script crosses a given row of the distance matrix.
#pragma once

#include <optional>

#include "core/distance/workspace.h"
#include "core/metric.h"
#include "core/text.h"

namespace editdist {

struct Crossing {
  Length column;
  // The distance between the parts of the strings before the cell.
  Length value;
};

// Returns the leftmost cell of the row that lies on a cheapest script, or nothing if they all leap
// over the row by a transposition. For levenshtein, osa and indel; `distance` is that of a and b.
template <class Char>
std::optional<Crossing> find_crossing(Chars<Char> a, Chars<Char> b, Length row, Length distance,
                                      Metric metric, Workspace& workspace);

}  // namespace editdist
