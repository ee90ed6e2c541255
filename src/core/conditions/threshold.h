// What makes a pair of strings match.
#pragma once

#include <compare>
#include <cstdint>

#include "core/join/condition.h"
#include "core/metric.h"
#include "core/text.h"

namespace editdist {

struct Threshold {
  enum class Kind : std::uint8_t {
    other_side,  // The row of the other input has the threshold.
    never,       // The row matches nothing.
    always,      // The row matches everything.
    bound,       // distance <= value
    similarity,  // similarity >= value
  };

  Kind kind = Kind::other_side;
  Metric metric = Metric::levenshtein;
  // False if this threshold is looser than the caller's, who must then test each match again.
  bool exact = true;
  double value = 0;

  static Threshold of_bound(Length k, Metric metric) {
    return {Kind::bound, metric, true, static_cast<double>(k)};
  }
  static Threshold of_similarity(double least, Metric metric) {
    return {Kind::similarity, metric, true, least};
  }

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the result's 0 for a pointer.
  auto operator<=>(const Threshold&) const = default;
};

// A threshold no tighter than this one, taken from a small set. Thresholds that differ from row
// to row would otherwise give each row a class of its own.
Threshold coarsened(Threshold threshold);

// All that the bound of a pair depends on, for one of its strings.
struct Operand {
  Length length = 0;
  Threshold threshold;
};

struct PairBound {
  Metric metric = Metric::levenshtein;
  Length k = -1;  // Negative if the lengths alone rule out a match.
  bool exact = true;

  bool operator==(const PairBound&) const = default;
};

PairBound pair_bound(const Operand& a, const Operand& b);
inline PairBound pair_bound(Length a, Length b, const Threshold& threshold) {
  return pair_bound({a, threshold}, {b, {}});
}

inline std::optional<Pairing> as_pairing(const PairBound& bound) {
  if (bound.k < 0) return std::nullopt;
  return Pairing{{Measure::distance, bound.metric, bound.k}, bound.exact};
}

// One bound that every match of a string with a similarity threshold is within.
PairBound loosest_bound(const Operand& row);

// No string whose length differs from `length` by more than this can match it.
Length length_reach(Length length, const Threshold& threshold);

}  // namespace editdist
