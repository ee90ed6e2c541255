// The levenshtein, osa or indel distance s by diagonal transition, for long and similar strings.
//
// Ukkonen, "Algorithms for approximate string matching", in the order of Wu, Manber, Myers and
// Miller, "An O(NP) sequence comparison algorithm". With gap = |b| - |a|, it visits
// O((s - gap + 1) * s) cells and slides along each diagonal at most once, in O(s) space.
//
// Diagonal d holds the cells (i, i + d), and the last cell is on diagonal `gap`. The excess of a
// cell is its value + |d - gap| - gap. A step towards the last diagonal keeps the excess, a
// substitution adds one, and a step away adds two. After round p, the front holds for each
// diagonal the furthest row whose excess is at most p.
#include <algorithm>
#include <cmath>
#include <limits>

#include "core/distance/affix.h"
#include "core/distance/column.h"
#include "core/distance/kernels.h"

namespace editdist {
namespace {

constexpr std::int32_t unreached = std::numeric_limits<std::int32_t>::min();

// After one part in this many, the rest of the budget is spent only if it looks like being enough.
constexpr Length trial_share = 16;

template <Metric M, class Char>
std::optional<Length> advance_fronts(Chars<Char> a, Chars<Char> b, Length bound, Length budget,
                                     Workspace& workspace) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  const Length gap = n - m;
  if (gap > budget) return std::nullopt;
  // Round p visits at least p diagonals, so the budget also limits the space.
  const Length last_round = std::min(bound - gap, static_cast<Length>(2 * std::sqrt(budget)));
  const Length margin = last_round / 2 + 2;
  const Length width = gap + 1 + 2 * margin;
  std::int32_t* front = scratch(workspace.cells, 3 * width) + margin;
  std::int32_t* one_back = front + width;
  std::int32_t* two_back = one_back + width;

  const Length end_of_trial = budget - budget / trial_share;
  Pacer pacer;
  const auto open_diagonal = [&](Length d) { front[d] = one_back[d] = two_back[d] = unreached; };
  for (Length d = 0; d <= gap; ++d) {
    open_diagonal(d);
    pacer.advance(1);
  }

  // Finds the front on diagonal d, given the furthest row that its neighbours lead to.
  const auto extend = [&](Length d, Length row) __attribute__((always_inline)) {
    const Length end = std::min(m, n - d);
    if constexpr (M != Metric::indel) {
      const Length i = one_back[d];
      const bool swaps = M == Metric::osa && i >= 0 && i + 2 <= end && a[i] == b[i + d + 1] &&
                         a[i + 1] == b[i + d];
      row = std::max(row, i + 1 + swaps);
    }
    row = std::min(row, end);
    const Length run = matching_run(a.data() + row, b.data() + (row + d), end - row);
    const Length work = 1 + run * sizeof(Char) / 32;
    budget -= work;
    pacer.advance(work);
    front[d] = row + run;
    return row + run;
  };

  // Without substitutions the excess is even.
  for (Length round = 0; round <= last_round; round += M == Metric::indel ? 2 : 1) {
    const Length low = -(round / 2);
    const Length high = gap + round / 2;
    open_diagonal(low - 1);
    open_diagonal(high + 1);
    Length from_left = round == 0 ? 0 : unreached;
    for (Length d = low; d < gap && budget >= 0; ++d) {
      from_left = extend(d, std::max<Length>(from_left, two_back[d + 1] + 1));
    }
    Length from_right = unreached;
    for (Length d = high; d > gap && budget >= 0; --d) {
      from_right = extend(d, std::max<Length>(from_right, two_back[d - 1])) + 1;
    }
    if (budget < 0) return std::nullopt;
    const Length row = extend(gap, std::max(from_left, from_right));
    if (row == m) return gap + round;
    if (budget < end_of_trial && round < bound - gap) {
      // The rounds that it would take at the pace so far.
      const Length rounds = std::min((round + 1) * m / (row + 1), bound - gap);
      if ((rounds - round) * (gap + (rounds + round) / 2) > budget) return std::nullopt;
    }
    if (M != Metric::indel) std::swap(front, one_back);
    std::swap(front, two_back);
  }
  if (last_round < bound - gap) return std::nullopt;
  return bound + 1;
}

}  // namespace

template <class Char>
std::optional<Length> diagonals_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                                         Length budget, Workspace& workspace) {
  return with_constant_metric(metric, [&](auto m) {
    return advance_fronts<decltype(m)::value>(a, b, bound, budget, workspace);
  });
}

template std::optional<Length> diagonals_distance(Bytes, Bytes, Length, Metric, Length, Workspace&);
template std::optional<Length> diagonals_distance(Chars<Code>, Chars<Code>, Length, Metric, Length,
                                                  Workspace&);

}  // namespace editdist
