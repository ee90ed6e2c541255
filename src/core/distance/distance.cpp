// The dispatcher: chooses a kernel from the metric, the lengths and the bound.
#include "core/distance/distance.h"

#include <algorithm>

#include "core/distance/affix.h"
#include "core/distance/few_edits.h"
#include "core/distance/kernels.h"
#include "core/distance/one_word.h"
#include "core/distance/sweep.h"

namespace editdist {
namespace {

// The constants below were set on pairs of random DNA, 100 to 100,000 letters long.

// The first band is this much wider than the difference in length.
constexpr Length first_excess = 128;
// A band that proves too narrow grows by a factor from 2 to this.
constexpr Length max_widening = 16;

// Diagonal transition wins while the distance is under about a hundredth of the length. It may
// spend about what the strips would take at that distance.
Length diagonals_budget(Length m, Length gap) { return m + m * (gap + m / 64) / 512; }

// From here on a and b are as kernels.h describes them.
template <class Char>
Length long_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                     Workspace& workspace) {
  const Length m = std::ssize(a);
  const Length gap = std::ssize(b) - m;
  if (const std::optional<Length> distance =
          diagonals_distance(a, b, bound, metric, diagonals_budget(m, gap), workspace)) {
    return *distance;
  }
  // Each band is at least twice the last, so the failures together cost no more than the success.
  // One strip that holds every row gains nothing from a band.
  for (Length band = gap + first_excess; 2 * band < bound && m > tallest_strip();) {
    const Length guess = strips_distance(a, b, band, metric, workspace);
    if (guess <= band) return guess;
    band = std::clamp(guess + guess / 8, 2 * band, max_widening * band);
  }
  return std::min(strips_distance(a, b, bound, metric, workspace), bound + 1);
}

// For levenshtein, osa and indel.
template <class Char>
Length unit_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                     Workspace& workspace) {
  if (bound <= max_few_edits) return few_edits_distance(a, b, bound, metric);
  if (std::ssize(a) > word_bits) return long_distance(a, b, bound, metric, workspace);
  // The steps cost more than the masks, so the longer string is the pattern if it fits.
  if (std::ssize(b) <= word_bits) std::swap(a, b);
  workspace.masks.assign(a);
  return std::min(one_word_distance(workspace.masks, b, metric), bound + 1);
}

// An osa script is a damerau script. In turn, a transposition across g > 0 characters costs g + 1,
// and g + 2 as plain edits. So osa * 2 / 3 <= damerau <= osa, which often settles the matter.
template <class Char>
Length damerau_through_osa(Chars<Char> a, Chars<Char> b, Length bound, Workspace& workspace) {
  const Length osa_bound = std::min<Length>(bound * 3 / 2, std::ssize(b));
  const Length osa = unit_distance(a, b, osa_bound, Metric::osa, workspace);
  const Length at_least = std::max<Length>((2 * osa + 2) / 3, std::ssize(b) - std::ssize(a));
  if (at_least > bound) return bound + 1;
  if (at_least == osa) return osa;
  return damerau_distance(a, b, std::min(bound, osa - 1), workspace);
}

}  // namespace

template <class Char>
Length bounded_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                        Workspace& workspace) {
  if (metric == Metric::hamming) return hamming_distance(a, b, bound);
  if (a.size() > b.size()) std::swap(a, b);
  // An edit changes the length by at most one.
  if (std::ssize(b) - std::ssize(a) > bound) return bound + 1;
  strip_common_affixes(a, b);
  if (a.empty()) return std::ssize(b);
  bound = std::min<Length>(bound, metric == Metric::indel ? a.size() + b.size() : b.size());
  if (metric == Metric::damerau) return damerau_through_osa(a, b, bound, workspace);
  return unit_distance(a, b, bound, metric, workspace);
}

template Length bounded_distance(Bytes, Bytes, Length, Metric, Workspace&);
template Length bounded_distance(Chars<Code>, Chars<Code>, Length, Metric, Workspace&);

}  // namespace editdist
