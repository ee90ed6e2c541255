// One cheapest script under a metric, in linear space.
#pragma once

#include "core/align/path.h"
#include "core/distance/workspace.h"
#include "core/metric.h"

namespace editdist {

// Appends the steps from a to b. Not for damerau; under hamming the lengths must be equal.
// Which of several cheapest scripts it finds depends on nothing but the strings and the metric.
template <class Char>
void trace_script(Chars<Char> a, Chars<Char> b, Metric metric, Workspace& workspace, Steps& path);

}  // namespace editdist
