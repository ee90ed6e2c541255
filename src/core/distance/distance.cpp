// The dispatcher: chooses a kernel from the metric, the lengths and the bound.
#include "core/distance/distance.h"

#include <algorithm>
#include <cassert>

#include "core/distance/affix.h"
#include "core/distance/few_edits.h"
#include "core/distance/kernels.h"
#include "core/distance/one_word.h"
#include "core/distance/registers.h"
#include "core/distance/similarity.h"
#include "core/distance/strip.h"

namespace editdist {
namespace {

// The constants below were set by `bench/run kernels`.

// The first band is this much wider than the difference in length.
constexpr Length first_excess = 128;
// A band that proves too narrow grows by a factor from 2 to this.
constexpr Length max_widening = 16;

// Under a smaller bound, the diagonals beat a column of two words.
[[maybe_unused]] constexpr Length min_bound_for_two_words = 12;
// An optimistic kernel is not tried unless it can pay for this many rounds.
constexpr Length min_rounds = 5;

// The strips take m / tallest_strip() steps for each column of their band, and a step takes about
// as long as two units of work. The band that they settle on is a few times the excess.
template <class Char>
std::optional<Length> optimistic_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                                          Workspace& workspace) {
  const Length m = std::ssize(a);
  const Length gap = std::ssize(b) - m;
  const Length strips = m / tallest_strip() + 1;
  const Length initial = m + 2 * strips * gap;
  if (initial < min_rounds * std::min(gap, 4 * m) && gap < bound) return std::nullopt;
  const Budget budget(initial, 4 * strips, (initial + strips * m / 64) / 16);
  // A round visits `gap` diagonals, or at most m corners.
  if (gap > m) return corners_distance(a, b, bound, metric, budget);
  return diagonals_distance(a, b, bound, metric, budget, workspace);
}

// An osa script is a damerau script. In turn, a transposition across g > 0 characters costs g + 1,
// and g + 2 as plain edits. So osa * 2 / 3 <= damerau <= osa, which often settles the matter.
Length osa_bound_for(Length damerau_bound) { return damerau_bound * 3 / 2; }
Length least_damerau(Length osa, Length gap) { return std::max((2 * osa + 2) / 3, gap); }

// From here on a and b are as kernels.h describes them.
template <class Char>
Length long_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                     Workspace& workspace) {
  const Length m = std::ssize(a);
  const Length gap = std::ssize(b) - m;
  assert(m > 0 && gap >= 0 && gap <= bound && bound <= 2 * m + gap);
  if (has_wavefronts(metric)) {
    if (const auto distance = optimistic_distance(a, b, bound, metric, workspace)) return *distance;
  } else if (const auto osa = optimistic_distance(a, b, std::min(osa_bound_for(bound), m + gap),
                                                  Metric::osa, workspace)) {
    const Length least = least_damerau(*osa, gap);
    if (least > bound || least == *osa) return std::min(least, bound + 1);
    bound = std::min(bound, *osa - 1);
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

// For every metric but hamming.
template <class Char>
Length unit_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                     Workspace& workspace) {
  if (has_wavefronts(metric)) {
    if (bound <= max_few_edits) return few_edits_distance(a, b, bound, metric);
  } else if (osa_bound_for(bound) <= max_few_edits) {
    const Length osa = few_edits_distance(a, b, osa_bound_for(bound), Metric::osa);
    const Length least = least_damerau(osa, std::ssize(b) - std::ssize(a));
    if (least > bound || least == osa) return std::min(least, bound + 1);
  }
  // The steps cost more than the masks, so the longer string is the pattern if it fits.
  if (std::ssize(b) <= word_bits) std::swap(a, b);
#ifdef EDITDIST_X86
  if constexpr (sizeof(Char) == 1) {
    const Length room = bound < min_bound_for_two_words ? word_bits : max_register_pattern;
    if (instruction_set == InstructionSet::avx512 && std::ssize(a) <= room &&
        std::ssize(b) <= columns_between_polls) {
      if (std::ssize(a) > word_bits && std::ssize(b) <= room) std::swap(a, b);
      return std::min(registers_distance(a, b, metric), bound + 1);
    }
  }
#endif
  if (std::ssize(a) > word_bits) return long_distance(a, b, bound, metric, workspace);
  workspace.masks.assign(a);
  return std::min(one_word_distance(workspace.masks, b, metric), bound + 1);
}

}  // namespace

template <class Char>
Length bounded_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                        Workspace& workspace) {
  assert(bound >= 0 && bound <= unbounded);
  if (!shifts(metric)) return hamming_distance(a, b, bound);
  if (a.size() > b.size()) std::swap(a, b);
  // An edit changes the length by at most one.
  if (std::ssize(b) - std::ssize(a) > bound) return bound + 1;
  trim_common_affixes(a, b);
  if (a.empty()) return std::ssize(b);
  bound = std::min(bound, similarity_scale(std::ssize(a), std::ssize(b), metric));
  return unit_distance(a, b, bound, metric, workspace);
}

template Length bounded_distance(Bytes, Bytes, Length, Metric, Workspace&);
template Length bounded_distance(Chars<Code>, Chars<Code>, Length, Metric, Workspace&);

}  // namespace editdist
