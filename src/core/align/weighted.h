// The weighted distance and its script.
//
// The distance is the least, over all scripts, of their costs added from left to right in double
// precision. Every shortcut keeps that value to the last bit, and the script adds up to it.
#pragma once

#include "core/align/costs.h"
#include "core/align/path.h"
#include "core/distance/workspace.h"

namespace editdist {

// Returns `forbidden` if every script has a forbidden edit, and nothing if some script has none
// but the sum overflows.
template <class Char>
std::optional<double> weighted_distance(Chars<Char> a, Chars<Char> b, const Costs& costs,
                                        Workspace& workspace);

// Returns the same and, if it is finite, appends the steps of a cheapest script.
template <class Char>
std::optional<double> trace_weighted(Chars<Char> a, Chars<Char> b, const Costs& costs,
                                     Workspace& workspace, Steps& path);

}  // namespace editdist
