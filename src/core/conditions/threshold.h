// A bound or a least similarity, and what it asks of two strings of known lengths.
#pragma once

#include <cstdint>
#include <optional>

#include "core/join/condition.h"
#include "core/metric.h"
#include "core/text.h"

namespace editdist {

struct Threshold {
  enum class Kind : std::uint8_t {
    never,       // No pair passes.
    bound,       // distance <= value
    similarity,  // similarity >= value
  };

  Kind kind = Kind::never;
  Metric metric = Metric::levenshtein;
  double value = 0;

  static Threshold of_bound(Length k, Metric metric) {
    return {Kind::bound, metric, static_cast<double>(k)};
  }
  static Threshold of_similarity(double least, Metric metric) {
    return {Kind::similarity, metric, least};
  }

  bool operator==(const Threshold&) const = default;
};

struct PairBound {
  Metric metric = Metric::levenshtein;
  Length k = -1;  // Negative if the lengths alone rule out a match.
  bool exact = true;

  bool operator==(const PairBound&) const = default;
};

PairBound pair_bound(Length a, Length b, const Threshold& threshold);

inline std::optional<Pairing> as_pairing(const PairBound& bound) {
  if (bound.k < 0) return std::nullopt;
  return Pairing{{Measure::distance, bound.metric, bound.k}, bound.exact};
}

// One bound that every string at least so similar to one of this length is within.
PairBound loosest_bound(Length length, double min_similarity, Metric metric);

// No string whose length differs from `length` by more than this can match it.
Length length_reach(Length length, const Threshold& threshold);

// The condition of a join on one threshold.
class ThresholdCondition final : public Condition {
 public:
  void set(const Threshold& threshold) { threshold_ = threshold; }

  LengthRange partner_lengths(const RowClass& outer) override {
    const Length reach = length_reach(outer.length, threshold_);
    return {outer.length - reach, outer.length + reach};
  }
  std::optional<Pairing> pairing(const RowClass& outer, const RowClass& inner) override {
    return as_pairing(pair_bound(outer.length, inner.length, threshold_));
  }

 private:
  Threshold threshold_;
};

}  // namespace editdist
