// The Jaro-Winkler similarity in O(|a| + |b|) time and space.
//
// Winkler, "String comparator metrics and enhanced decision rules in the Fellegi-Sunter model of
// record linkage". Each character of a in turn takes the first equal character of b that is free
// and within reach. Only equal characters compete, and those are taken in order.
#include "core/distance/jaro_winkler.h"

#include <algorithm>
#include <array>

#include "core/distance/affix.h"
#include "core/distance/positions.h"

namespace editdist {
namespace {

constexpr double prefix_weight = 0.1;

struct Matches {
  Length count = 0;
  // Places at which the matched characters of a and those of b, each in their order, differ.
  Length out_of_order = 0;
};

// How far apart two characters may be that match.
Length reach_of(Length m, Length n) { return std::max<Length>(std::max(m, n) / 2 - 1, 0); }

// Both strings fit in a word, so the first free match within reach is a lowest set bit.
template <class Char>
Matches match_short(Chars<Char> a, const MatchMasks<1>& b) {
  const Length reach = reach_of(std::ssize(a), b.length());
  // For each match, in the order of a, where b has that character.
  std::array<Word, word_bits> places;
  Matches matches;
  Word in_b = 0;
  Word window = (Word{2} << reach) - 1;
  for (Length i = 0; i < std::ssize(a); ++i) {
    const Word equal = b.of(a[i])[0];
    const Word candidates = equal & window & ~in_b;
    in_b |= candidates & -candidates;
    places[matches.count] = equal;
    matches.count += candidates != 0;
    window = (window << 1) | Word{i < reach};
  }
  for (Length i = 0; i < matches.count; ++i, in_b &= in_b - 1) {
    matches.out_of_order += (places[i] & in_b & -in_b) == 0;
  }
  return matches;
}

// Merges the occurrences of each character in a with those in b.
template <class Char>
Matches match_long(Chars<Char> a, Chars<Char> b, Workspace& workspace) {
  const Length reach = reach_of(std::ssize(a), std::ssize(b));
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

// There is one copy of this, so that a score and its bound are rounded alike.
[[gnu::noinline]] double score_of(Length m, Length n, Matches matches, Length prefix) {
  if (matches.count == 0) return m + n == 0 ? 1 : 0;
  const Length in_order = matches.count - matches.out_of_order / 2;
  const auto count = static_cast<double>(matches.count);
  const double jaro = (count / m + count / n + in_order / count) / 3;
  if (prefix == 0 || !earns_prefix_bonus(matches.count, in_order, m, n)) return jaro;
  return jaro + prefix * prefix_weight * (1 - jaro);
}

template <class Char>
double score_short(Chars<Char> a, const MatchMasks<1>& b, Length longest_prefix) {
  const Length most = std::min(std::ssize(a), longest_prefix);
  Length prefix = 0;
  while (prefix < most && (b.of(a[prefix])[0] >> prefix & 1) != 0) ++prefix;
  return score_of(std::ssize(a), b.length(), match_short(a, b), prefix);
}

}  // namespace

template <class Char>
double jaro_winkler(Chars<Char> a, Chars<Char> b, Workspace& workspace, Length longest_prefix) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  if (m == 0 || n == 0) return score_of(m, n, {}, 0);
  if (std::max(m, n) <= word_bits) {
    workspace.masks.assign(b);
    return score_short(a, workspace.masks, longest_prefix);
  }
  return score_of(m, n, match_long(a, b, workspace),
                  matching_run(a.data(), b.data(), std::min({m, n, longest_prefix})));
}

template double jaro_winkler(Bytes, Bytes, Workspace&, Length);
template double jaro_winkler(Chars<Code>, Chars<Code>, Workspace&, Length);

// A match less or a transposition more takes at least 1 / (3 max(m, n)) > 2^-32 from Jaro's score,
// and 0.6 of that from Winkler's, which is far more than rounding can give back. With neither, the
// pair's own score is this computation with no longer a prefix.
double greatest_jaro_winkler(Length m, Length n, Length matches, Length prefix) {
  const Length count = std::min({m, n, matches});
  // The characters of a common prefix all match.
  return score_of(m, n, {count, 0}, std::min({prefix, count, winkler_prefix}));
}

Length least_jaro_matches(Length m, Length n, Length prefix, double score) {
  Length low = 0;
  for (Length high = std::min(m, n) + 1; low < high;) {
    const Length middle = (low + high) / 2;
    if (greatest_jaro_winkler(m, n, middle, prefix) >= score) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

void JaroScorer::aim(Bytes probe) {
  probe_ = probe;
  has_masks_ = std::ssize(probe) <= word_bits;
  if (!has_masks_) return;
  if (encoding_->is_narrow(probe)) {
    masks_.assign(probe);
  } else {
    masks_.assign(encoding_->decode(probe, codes_));
  }
}

double JaroScorer::score(Bytes other, Length longest_prefix) {
  if (!has_masks_ || std::ssize(other) > word_bits) return score_long(other, longest_prefix);
  if (encoding_->is_narrow(other)) return score_short(other, masks_, longest_prefix);
  return score_short(encoding_->decode(other, codes_), masks_, longest_prefix);
}

double JaroScorer::score_long(Bytes other, Length longest_prefix) const {
  Workspace workspace;
  return with_characters(other, probe_, *encoding_, [&](auto a, auto b) {
    return jaro_winkler(a, b, workspace, longest_prefix);
  });
}

}  // namespace editdist
