// Halves the matrix where a cheapest script crosses its middle row, as in Hirschberg, "A linear
// space algorithm for computing maximal common subsequences": about twice the cells of one band.
//
// The paper fills the lower half backwards, which would add the costs in another order and round
// differently. Here one forward pass hands down, from cell to cell, where the script entered the
// lower half, and the second piece starts from the sum at which the first ends. So the script adds
// up to the distance exactly.
#include "core/align/weighted_script.h"

#include <algorithm>

#include "core/align/weighted_rows.h"

namespace editdist {
namespace {

// A piece of up to this many cells keeps the step into each, in as many bytes.
constexpr Length max_table = 1 << 16;

template <class Char>
class WeightedTracer {
 public:
  WeightedTracer(const Costs& costs, const CheapestGaps& gaps, Steps& path)
      : costs_(costs), gaps_(gaps), path_(path) {}

  // A cheapest script for this piece takes the sum from `start` to `end`.
  void trace(Chars<Char> a, Chars<Char> b, double start, double end) {
    const Length m = std::ssize(a);
    const Length n = std::ssize(b);
    // Each piece has a Pacer of its own, which a small one never exhausts.
    host::poll();
    const Band band(m, n, gaps_.reach(m, n, start, end));
    if (m <= 2 || (m + 1) * (n + 1) <= max_table) return walk_back(a, b, band, start);
    const auto [i, j, value] = find_entry(a, b, band, start);
    trace(a.first(i), b.first(j), start, value);
    trace(a.subspan(i), b.subspan(j), value, end);
  }

 private:
  struct Cell {
    Length i;
    Length j;
    double value;
  };

  // The first cell of the script in the middle row or, after a transposition, in the next.
  Cell find_entry(Chars<Char> a, Chars<Char> b, Band band, double start) const {
    const Length middle = std::ssize(a) / 2;
    const Length width = std::ssize(b) + 1;
    // The cells of those two rows, and for the last four rows each cell's entry among them.
    Buffer<double> values(2 * width);
    Buffer<std::int32_t> entries(4 * width);
    const auto entry_of = [&](Length i, Length j) -> std::int32_t& {
      return entries[4 * j + (i & 3)];
    };
    fill_rows(a, b, costs_, band, start, [&](Length i, Length j, Step step, double value) {
      if (i < middle) return;
      const Length from = i - source_width(step);
      if (from < middle) {
        entry_of(i, j) = (i - middle) * width + j;
        values[entry_of(i, j)] = value;
      } else {
        entry_of(i, j) = entry_of(from, j - target_width(step));
      }
    });
    const Length entry = entry_of(std::ssize(a), std::ssize(b));
    return {middle + entry / width, entry % width, values[entry]};
  }

  void walk_back(Chars<Char> a, Chars<Char> b, Band band, double start) {
    const Length width = std::ssize(b) + 1;
    Buffer<Step> steps((std::ssize(a) + 1) * width);
    fill_rows(a, b, costs_, band, start,
              [&](Length i, Length j, Step step, double) { steps[i * width + j] = step; });
    const Length first = std::ssize(path_);
    Pacer pacer;
    for (Length cell = std::ssize(steps) - 1; cell > 0;) {
      const Step step = steps[cell];
      path_.push_back(step);
      cell -= source_width(step) * width + target_width(step);
      pacer.advance(1);
    }
    std::reverse(path_.begin() + first, path_.end());
  }

  const Costs& costs_;
  CheapestGaps gaps_;
  Steps& path_;
};

}  // namespace

template <class Char>
void trace_by_rows(Chars<Char> a, Chars<Char> b, const Costs& costs, double distance, Steps& path) {
  WeightedTracer<Char>(costs, CheapestGaps(a, b, costs), path).trace(a, b, 0, distance);
}

template void trace_by_rows(Bytes, Bytes, const Costs&, double, Steps&);
template void trace_by_rows(Chars<Code>, Chars<Code>, const Costs&, double, Steps&);

}  // namespace editdist
