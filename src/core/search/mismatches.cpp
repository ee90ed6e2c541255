// Counts the mismatches at each place, in O(m * n / vector width) at worst. A short pattern is
// tried at a batch of places at once. A long one fills the vectors by itself, and is given up as
// soon as it passes the bound.
#include "core/search/mismatches.h"

#include "core/distance/kernels.h"

namespace editdist {

template <class Char>
void scan_mismatches(Chars<Char> pattern, Chars<Char> text, Stretch stretch, Length bound,
                     Buffer<Occurrence>& found) {
  // As in hamming_distance(), compilers turn a batch of fixed size that is counted in Chars into
  // vectors.
  constexpr Length batch = 16;
  constexpr Length max_short_pattern = 128;
  const Length m = std::ssize(pattern);
  Pacer pacer;
  Length start = stretch.start;
  for (; m <= max_short_pattern && start + batch - 1 + m <= stretch.end; start += batch) {
    Char counts[batch] = {};
    for (Length i = 0; i < m; ++i) {
      for (Length j = 0; j < batch; ++j) counts[j] += text[start + i + j] != pattern[i];
    }
    for (Length j = 0; j < batch; ++j) {
      if (counts[j] <= bound) found.push_back({{start + j, start + j + m}, counts[j]});
    }
    pacer.advance(m + batch);
  }
  for (; start + m <= stretch.end; ++start) {
    const Length distance = hamming_distance(pattern, text.subspan(start, m), bound);
    if (distance <= bound) found.push_back({{start, start + m}, distance});
    pacer.advance(1 + m / batch);
  }
}

template void scan_mismatches(Bytes, Bytes, Stretch, Length, Buffer<Occurrence>&);
template void scan_mismatches(Chars<Code>, Chars<Code>, Stretch, Length, Buffer<Occurrence>&);

}  // namespace editdist
