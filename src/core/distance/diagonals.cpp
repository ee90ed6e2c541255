// The levenshtein, osa or indel distance s by diagonal transition, for long and similar strings.
//
// Ukkonen, "Algorithms for approximate string matching", in the order of Wu, Manber, Myers and
// Miller, "An O(NP) sequence comparison algorithm". With gap = |b| - |a|, it visits
// O((s - gap + 1) * s) cells and slides along each diagonal at most once, in O(s) space.
//
// Round p finds the front of excess p (wavefront.h) on every diagonal, from the outside inwards.
#include <algorithm>
#include <cassert>

#include "core/distance/column.h"
#include "core/distance/kernels.h"
#include "core/distance/wavefront.h"

namespace editdist {
namespace {

// The loops are too tight to consult the budget at each diagonal.
constexpr Length diagonals_between_checks = 64;

template <Metric M, class Char>
std::optional<Length> advance_fronts(Chars<Char> a, Chars<Char> b, Length bound, Budget budget,
                                     Workspace& workspace) {
  const Length m = std::ssize(a);
  const Length gap = std::ssize(b) - m;
  if (!budget.spend(gap / 4)) return std::nullopt;
  const Length last_round = std::min(bound - gap, budget.last_round());
  const Length margin = last_round / 2 + 2;
  const Length width = gap + 1 + 2 * margin;
  std::int32_t* const cells = scratch(workspace.cells, 3 * width) + margin;
  RecentFronts<M, std::int32_t*> fronts{cells, cells + width, cells + 2 * width};
  DiagonalWalker<M, Char> diagonals(a, b);

  const auto open = [&](Length d) {
    fronts.now[d] = fronts.one_back[d] = fronts.two_back[d] = unreached;
  };
  Pacer pacer;
  for (Length d = 0; d <= gap; ++d) {
    open(d);
    pacer.advance(1);
  }

  // Finds the front on diagonal d, given the rows that its outer and inner neighbours lead to.
  const auto extend = [&](Length d, Length outer, Length inner) __attribute__((always_inline)) {
    const Length earlier = std::max(inner, diagonals.after_edit(d, fronts.one_back[d]));
    const Length row = diagonals.slide(d, std::max(outer, earlier));
    fronts.now[d] = row;
    return row;
  };

  for (Length round = 0; round <= last_round; round += round_step(M)) {
    Length low = -(round / 2);
    Length high = gap + round / 2;
    open(low - 1);
    open(high + 1);
    Length from_left = round == 0 ? 0 : unreached;
    Length from_right = unreached;
    while (low < gap) {
      const Length stop = std::min(low + diagonals_between_checks, gap);
      const Length work = stop - low + std::min(high - gap, stop - low);
      // Each diagonal waits for the one before it, so the two sides go in step and overlap.
      for (; low < stop; ++low) {
        from_left = extend(low, from_left, fronts.two_back[low + 1] + 1);
        if (high > gap) {
          from_right = extend(high, from_right, fronts.two_back[high - 1]) + 1;
          --high;
        }
      }
      if (!budget.spend(work + diagonals.take_slide_work())) return std::nullopt;
    }
    const Length row = extend(gap, from_left, from_right);
    if (row == m) return gap + round;
    if (!budget.goes_on(round, row, m, bound - gap)) return std::nullopt;
    fronts.rotate();
  }
  if (last_round < bound - gap) return std::nullopt;
  return bound + 1;
}

}  // namespace

template <class Char>
std::optional<Length> diagonals_distance(Chars<Char> a, Chars<Char> b, Length bound, Metric metric,
                                         const Budget& budget, Workspace& workspace) {
  assert(!a.empty() && a.size() <= b.size() && std::ssize(b) - std::ssize(a) <= bound);
  return with_metric<has_wavefronts>(metric, [&](auto m) {
    return advance_fronts<decltype(m)::value>(a, b, bound, budget, workspace);
  });
}

template std::optional<Length> diagonals_distance(Bytes, Bytes, Length, Metric, const Budget&,
                                                  Workspace&);
template std::optional<Length> diagonals_distance(Chars<Code>, Chars<Code>, Length, Metric,
                                                  const Budget&, Workspace&);

}  // namespace editdist
