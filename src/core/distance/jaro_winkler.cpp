// The Jaro-Winkler similarity in O(|a| + |b|) time and space.
//
// Winkler, "String comparator metrics and enhanced decision rules in the Fellegi-Sunter model of
// record linkage". Each character of a in turn takes the first equal character of b that is free
// and within reach. Only equal characters compete, and those are taken in order.
#include "core/distance/jaro_winkler.h"

#include <algorithm>
#include <bit>

#include "core/distance/affix.h"
#include "core/distance/positions.h"

namespace editdist {
namespace {

constexpr Length max_prefix = 4;
constexpr double prefix_weight = 0.1;

struct Matches {
  Length count = 0;
  // Places at which the matched characters of a and those of b, each in their order, differ.
  Length out_of_order = 0;
};

// Both strings fit in a word, so the first free match within reach is a lowest set bit.
template <class Char>
Matches match_short(Chars<Char> a, Chars<Char> b, Length reach, MatchMasks<1>& masks) {
  masks.assign(b);
  Word in_a = 0;
  Word in_b = 0;
  Word window = (Word{2} << reach) - 1;
  for (Length i = 0; i < std::ssize(a); ++i) {
    const Word candidates = masks.of(a[i])[0] & window & ~in_b;
    in_b |= candidates & -candidates;
    in_a |= Word{candidates != 0} << i;
    window = (window << 1) | Word{i < reach};
  }
  Matches matches;
  for (; in_a != 0; in_a &= in_a - 1, in_b &= in_b - 1) {
    ++matches.count;
    matches.out_of_order += a[std::countr_zero(in_a)] != b[std::countr_zero(in_b)];
  }
  return matches;
}

// Merges the occurrences of each character in a with those in b.
template <class Char>
Matches match_long(Chars<Char> a, Chars<Char> b, Length reach, Workspace& workspace) {
  const Buffer<std::int32_t> a_positions = positions_by_character(a);
  const Buffer<std::int32_t> b_positions = positions_by_character(b);
  std::uint8_t* const in_a = scratch(workspace.carries, std::ssize(a) + std::ssize(b));
  std::uint8_t* const in_b = in_a + a.size();
  Pacer pacer;
  Matches matches;
  auto j = b_positions.begin();
  for (const Length i : a_positions) {
    const auto is_passed = [&](Length at) { return b[at] != a[i] ? b[at] < a[i] : at < i - reach; };
    for (; j != b_positions.end() && is_passed(*j); ++j) {
      in_b[*j] = false;
      pacer.advance(1);
    }
    in_a[i] = j != b_positions.end() && b[*j] == a[i] && *j <= i + reach;
    if (in_a[i]) {
      in_b[*j++] = true;
      ++matches.count;
    }
    pacer.advance(1);
  }
  for (; j != b_positions.end(); ++j) {
    in_b[*j] = false;
    pacer.advance(1);
  }

  for (Length i = 0, at = 0; i < std::ssize(a); ++i) {
    pacer.advance(1);
    if (!in_a[i]) continue;
    for (; !in_b[at]; ++at) pacer.advance(1);
    matches.out_of_order += a[i] != b[at++];
  }
  return matches;
}

// Is (c / m + c / n + in_order / c) / 3 above 7 / 10? Rounding would decide the exact ties.
bool earns_prefix_bonus(Length c, Length in_order, Length m, Length n) {
  using Wide = __int128;
  return 10 * (Wide{c} * c * (m + n) + Wide{in_order} * m * n) > 21 * Wide{c} * m * n;
}

}  // namespace

template <class Char>
double jaro_winkler(Chars<Char> a, Chars<Char> b, Workspace& workspace) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  if (m == 0 || n == 0) return m == n ? 1 : 0;
  const Length reach = std::max<Length>(std::max(m, n) / 2 - 1, 0);
  const Matches matches = std::max(m, n) <= word_bits ? match_short(a, b, reach, workspace.masks)
                                                      : match_long(a, b, reach, workspace);
  if (matches.count == 0) return 0;

  const Length in_order = matches.count - matches.out_of_order / 2;
  const auto count = static_cast<double>(matches.count);
  const double jaro = (count / m + count / n + in_order / count) / 3;
  if (!earns_prefix_bonus(matches.count, in_order, m, n)) return jaro;
  const Length prefix = matching_run(a.data(), b.data(), std::min({m, n, max_prefix}));
  return jaro + prefix * prefix_weight * (1 - jaro);
}

template double jaro_winkler(Bytes, Bytes, Workspace&);
template double jaro_winkler(Chars<Code>, Chars<Code>, Workspace&);

}  // namespace editdist
