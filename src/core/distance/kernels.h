// The kernels for long strings, each described in its own file. The dispatcher chooses among them.
//
// Each returns min(distance, bound + 1). All but hamming_distance() expect what the dispatcher
// has established: 0 < |a| <= |b|, and |b| - |a| <= bound <= |a| + |b|.
#pragma once

#include <optional>

#include "core/distance/budget.h"
#include "core/distance/workspace.h"
#include "core/metric.h"
#include "core/text.h"

namespace editdist {

// For every metric but hamming. In place of bound + 1 it returns a guess at the distance, which
// is greater than the bound.
template <class Char>
Length strips_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                       Workspace& workspace);

// These two are for levenshtein, osa and indel. They give up when the budget says so.
template <class Char>
std::optional<Length> diagonals_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                                         const Budget& budget, Workspace& workspace);
template <class Char>
std::optional<Length> corners_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                                       const Budget& budget);

template <class Char>
Length hamming_distance(Chars<Char> a, Chars<Char> b, Length bound);

}  // namespace editdist
