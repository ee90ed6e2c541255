// A cheapest script under any costs, in linear space.
#pragma once

#include "core/align/costs.h"
#include "core/align/path.h"

namespace editdist {

// Appends the steps from a to b. `distance` must be their weighted distance, and finite.
template <class Char>
void trace_by_rows(Chars<Char> a, Chars<Char> b, const Costs& costs, double distance, Steps& path);

}  // namespace editdist
