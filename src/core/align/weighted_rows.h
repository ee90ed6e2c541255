// The weighted matrix row by row, within a band: O(1) time for each cell and O(|b|) space.
//
// Wagner and Fischer, "The string-to-string correction problem", with adjacent transpositions.
// Rounding never reverses the order of two sums, so each cell is exactly the least, over all
// scripts in the band, of their costs added from left to right.
#pragma once

#include <algorithm>

#include "core/align/band.h"
#include "core/align/costs.h"

namespace editdist {

// Returns the last cell, given the first. Calls visit(i, j, step, value) for each other cell, with
// the step that leads to it from a cell of the band.
template <class Char, class Visit>
double fill_rows(Chars<Char> a, Chars<Char> b, const Costs& costs, Band band, double start,
                 Visit visit) {
  constexpr Length cells_between_polls = 4096;
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  Buffer<double> space(4 * (n + 2));
  double* const insertions = space.data();
  double* row = insertions + (n + 2);
  double* one_up = row + (n + 2);
  double* two_up = one_up + (n + 2);
  const double transposition = costs.plain.transpose;

  Pacer pacer;
  row[0] = start;
  for (Length j = 1; j <= n; ++j) {
    insertions[j] = costs.of_insertion(b[j - 1]);
    pacer.advance(2);
    if (j > band.high) continue;
    row[j] = row[j - 1] + insertions[j];
    visit(0, j, Step::insert, row[j]);
  }

  for (Length i = 1; i <= m; ++i) {
    std::swap(two_up, one_up);
    std::swap(one_up, row);
    const Char source = a[i - 1];
    const double removal = costs.of_removal(source);
    const bool may_transpose = i > 1 && transposition != forbidden;
    const Length last = std::min(i + band.high, n);
    if (last == i + band.high) one_up[last] = forbidden;

    double left = forbidden;
    if (i + band.low <= 0) {
      left = row[0] = one_up[0] + removal;
      visit(i, 0, Step::remove, left);
    }
    pacer.advance(2);
    for (Length j = std::max<Length>(i + band.low, 1); j <= last;) {
      const Length stop = std::min(j + cells_between_polls, last);
      pacer.advance(stop - j + 1);
      for (; j <= stop; ++j) {
        const Char target = b[j - 1];
        // A table in place of a branch, which matches would make unpredictable.
        const double diagonal[] = {costs.of_substitution(source, target), 0};
        Step step = source == target ? Step::match : Step::substitute;
        double value = one_up[j - 1] + diagonal[source == target];
        const auto consider = [&](Step other, double sum) {
          step = sum < value ? other : step;
          value = sum < value ? sum : value;
        };
        if (may_transpose && j > 1 && ((source ^ b[j - 2]) | (target ^ a[i - 2])) == 0) {
          consider(Step::transpose, two_up[j - 2] + transposition);
        }
        consider(Step::remove, one_up[j] + removal);
        consider(Step::insert, left + insertions[j]);
        left = row[j] = value;
        visit(i, j, step, value);
      }
    }
  }
  return row[n];
}

}  // namespace editdist
