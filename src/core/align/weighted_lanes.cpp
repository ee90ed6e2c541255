// The cells with i + j = t depend only on those of smaller t, so they fill the lanes of a vector
// (Wozniak, "Using video-oriented instructions to speed up sequence comparison"). Each cell is the
// least of the same sums as in weighted_rows.h. The space is O(|a| + |b|).
//
// A line holds the cells of one t by row, with a forbidden cell just outside each end.
#include "core/align/weighted_lanes.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "core/cpu.h"

namespace editdist {
namespace {

// Room for a transposition's look back, and for a vector that runs past the end of a line.
constexpr Length margin = 8;
constexpr Length cells_between_polls = 1 << 14;

struct Operands {
  // As doubles, so that a comparison gives a mask of the right width. b is reversed.
  const double* a;
  const double* b;
  Length m;
  Length n;
  // This line and the four before it.
  std::array<double*, 5> lines;
};

template <class Lanes>
[[gnu::always_inline]] inline double fill_lines(Operands in, PlainCosts costs, Band band) {
  constexpr Length width = sizeof(Lanes) / sizeof(double);
  // By value, a vector's ABI would depend on the instruction set.
  struct [[gnu::packed, gnu::may_alias]] Unaligned {
    Lanes lanes;
  };
  const auto at = [](const double* place) { return reinterpret_cast<const Unaligned*>(place); };
  auto [line, one_back, two_back, three_back, four_back] = in.lines;
  const Lanes free{};
  const Lanes substitution = free + costs.substitute;
  Pacer pacer;
  line[0] = 0;
  for (Length t = 1; t <= in.m + in.n; ++t) {
    std::swap(four_back, three_back);
    std::swap(three_back, two_back);
    std::swap(two_back, one_back);
    std::swap(one_back, line);
    const Length first = std::max({Length{0}, t - in.n, (t - band.high + 1) / 2});
    const Length last = std::min({in.m, t, (t - band.low) / 2});
    for (Length i = first; i <= last;) {
      const Length stop = std::min(i + cells_between_polls, last);
      pacer.advance(stop - i + 1);
      for (; i <= stop; i += width) {
        const double* const source = in.a + (i - 1);
        const double* const target = in.b + (in.n - t + i);
        Lanes value = at(two_back + i - 1)->lanes +
                      (at(source)->lanes == at(target)->lanes ? free : substitution);
        const Lanes removed = at(one_back + i - 1)->lanes + costs.remove;
        const Lanes inserted = at(one_back + i)->lanes + costs.insert;
        if (costs.transpose != forbidden) {
          Lanes swapped = at(four_back + i - 2)->lanes + costs.transpose;
          swapped = at(source)->lanes == at(target + 1)->lanes ? swapped : value;
          swapped = at(source - 1)->lanes == at(target)->lanes ? swapped : value;
          value = swapped < value ? swapped : value;
        }
        value = removed < value ? removed : value;
        value = inserted < value ? inserted : value;
        std::memcpy(line + i, &value, sizeof value);
      }
    }
    line[first - 1] = line[last + 1] = forbidden;
  }
  return line[in.m];
}

using TwoDoubles [[gnu::vector_size(16)]] = double;

#ifdef EDITDIST_X86

using FourDoubles [[gnu::vector_size(32)]] = double;

EDITDIST_AVX2 double fill_avx2(const Operands& in, const PlainCosts& costs, Band band) {
  return fill_lines<FourDoubles>(in, costs, band);
}

#endif

// Appends `count` values between two margins. The space must have room, so that nothing moves.
template <class ValueAt>
double* append_part(Buffer<double>& space, ValueAt value_at, Length count, double outside) {
  Pacer pacer;
  space.insert(space.end(), margin, outside);
  double* const part = space.data() + space.size();
  for (Length i = 0; i < count; ++i) {
    space.push_back(value_at(i));
    pacer.advance(1);
  }
  space.insert(space.end(), margin, outside);
  return part;
}

}  // namespace

template <class Char>
double fill_lanes(Chars<Char> a, Chars<Char> b, const PlainCosts& costs, Band band) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  Operands in{nullptr, nullptr, m, n, {}};
  Buffer<double> space;
  space.reserve((m + 2 * margin) + (n + 2 * margin) + in.lines.size() * (m + 1 + 2 * margin));
  // What lies outside one string equals nothing in or outside the other.
  const auto source = [&](Length i) { return a[i]; };
  const auto target = [&](Length j) { return b[n - 1 - j]; };
  const auto unreached = [](Length) { return forbidden; };
  in.a = append_part(space, source, m, -1);
  in.b = append_part(space, target, n, -2);
  for (double*& line : in.lines) line = append_part(space, unreached, m + 1, forbidden);
#ifdef EDITDIST_X86
  if (instruction_set >= InstructionSet::avx2) return fill_avx2(in, costs, band);
#endif
  return fill_lines<TwoDoubles>(in, costs, band);
}

template double fill_lanes(Bytes, Bytes, const PlainCosts&, Band);
template double fill_lanes(Chars<Code>, Chars<Code>, const PlainCosts&, Band);

}  // namespace editdist
