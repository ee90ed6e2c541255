// The hamming distance: the positions that differ, counted in O(length) until they pass the bound.
#include <algorithm>

#include "core/distance/kernels.h"

namespace editdist {

template <class Char>
Length hamming_distance(Chars<Char> a, Chars<Char> b, Length bound) {
  if (a.size() != b.size()) return bound + 1;
  // A batch of fixed size, counted in a Char, is a loop that compilers turn into vector code.
  constexpr std::size_t batch = 32;
  Pacer pacer;
  Length distance = 0;
  std::size_t at = 0;
  for (; at + batch <= a.size(); at += batch) {
    Char differing = 0;
    for (std::size_t i = 0; i < batch; ++i) differing += a[at + i] != b[at + i];
    distance += differing;
    if (distance > bound) return bound + 1;
    pacer.advance(sizeof(Char));
  }
  for (; at < a.size(); ++at) distance += a[at] != b[at];
  return std::min(distance, bound + 1);
}

template Length hamming_distance(Bytes, Bytes, Length);
template Length hamming_distance(Chars<Code>, Chars<Code>, Length);

}  // namespace editdist
