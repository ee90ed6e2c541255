// The distance between two strings: the one entrance to the kernels.
#pragma once

#include "core/metric.h"
#include "core/text.h"

namespace editdist {

// Greater than any distance, and as a bound, none at all.
inline constexpr Length unbounded = Length{1} << 31;

// Scratch space that the kernels reuse from call to call.
class Workspace {};

// Returns min(distance, bound + 1) for 0 <= bound <= unbounded. Under hamming, strings of unequal
// length are further apart than any bound.
template <class Char>
Length bounded_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                        Workspace& workspace);

// The same on encoded text, for a caller that makes many calls. If one argument stays the same
// from call to call, it is prepared only once.
class Comparer {
 public:
  explicit Comparer(const Encoding& encoding);

  Length bounded_distance(Bytes a, Bytes b, Length bound, Metric metric);
};

}  // namespace editdist
