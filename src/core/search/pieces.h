// The exact-piece filter: which stretches of a text can hold a match?
#pragma once

#include "core/metric.h"
#include "core/search/occurrence.h"

namespace editdist {

class PieceFilter {
 public:
  // Returns disjoint stretches, in order, such that each substring within the bound lies in one.
  // That is the whole text if the pattern has no useful pieces. They last until the next call.
  template <class Char>
  std::span<const Stretch> stretches(Chars<Char> text, Chars<Char> pattern, Length bound,
                                     Metric metric);

 private:
  Vector<std::uint8_t> padded_;
  Buffer<Stretch> stretches_;
};

}  // namespace editdist
