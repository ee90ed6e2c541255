// The damerau distance within a diagonal band, in O(|b| + bound * |a|) time and O(|a|) space.
//
// Zhao and Sahni, "String correction using the Damerau-Levenshtein distance". A transposition
// across other characters beats plain edits only if those are all on one side. So it starts two
// rows up or two columns back, and one saved cell for the row and one for each column replace the
// full matrix of Lowrance and Wagner.
//
// Every cell is at least min(its true value, bound + 1), and exact on a script within the bound.
#include <algorithm>

#include "core/distance/kernels.h"

namespace editdist {

template <class Char>
Length damerau_distance(Chars<Char> a, Chars<Char> b, Length bound, Workspace& workspace) {
  // The rows stand for the longer string, so that each is short.
  std::swap(a, b);
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  const Length gap = m - n;
  const Length far = std::min(bound, m) + 1;
  // A script that strays s diagonals from those between the corners costs gap + 2s. The start
  // of a transposition is noticed one diagonal further out.
  const Length slack = (far - 1 - gap) / 2 + 1;

  // Columns run from -1 to n. For the last row i whose character matches column j's,
  // column_start[j] is cell (i - 1, j - 2) minus i.
  const Length width = n + 2;
  std::int32_t* two_up = scratch(workspace.cells, 4 * width) + 1;
  std::int32_t* above = two_up + width;
  std::int32_t* row = above + width;
  std::int32_t* const column_start = row + width;
  Pacer pacer;
  for (Length j = -1; j <= n; ++j) {
    two_up[j] = row[j] = column_start[j] = far;
    above[j] = j < 0 ? far : std::min(j, far);
    pacer.advance(1);
  }

  for (Length i = 1; i <= m; ++i) {
    const Length first = std::max<Length>(i - gap - slack, 1);
    const Length last = std::min(i + slack, n);
    // For the last column j whose character matches this row's, cell (i - 2, j - 1) minus j.
    Length row_start = far;
    Length cell = first == 1 ? std::min(i, far) : far;
    row[first - 1] = cell;
    for (Length j = first; j <= last; ++j) {
      Length best = above[j - 1];
      if (a[i - 1] == b[j - 1]) {
        row_start = two_up[j - 1] - j;
        column_start[j] = above[j - 2] - i;
      } else {
        best = std::min<Length>(best, above[j]) + 1;
        if (i > 1 && a[i - 2] == b[j - 1]) best = std::min(best, row_start + j);
        if (j > 1 && a[i - 1] == b[j - 2]) best = std::min(best, column_start[j] + i);
      }
      cell = std::min(std::min(best, far), cell + 1);
      row[j] = cell;
      pacer.advance(1);
    }
    std::swap(two_up, above);
    std::swap(above, row);
  }
  return above[n];
}

template Length damerau_distance(Bytes, Bytes, Length, Workspace&);
template Length damerau_distance(Chars<Code>, Chars<Code>, Length, Workspace&);

}  // namespace editdist
