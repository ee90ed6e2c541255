// The weighted distance under plain costs, several cells at a time.
#pragma once

#include "core/align/band.h"
#include "core/align/costs.h"

namespace editdist {

// Returns the same bits as fill_rows() from a start of 0.
template <class Char>
double fill_lanes(Chars<Char> a, Chars<Char> b, const PlainCosts& costs, Band band);

}  // namespace editdist
