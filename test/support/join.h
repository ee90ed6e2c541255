// Joins lists of strings with the core's sweep, and with a nested loop.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "core/conditions/threshold.h"
#include "core/distance/similarity.h"
#include "support/joiner.h"
#include "support/reference.h"
#include "support/samples.h"

namespace editdist::test {

struct JoinRow {
  Text text;
  std::optional<Threshold> threshold;  // One row of each pair has one.
  std::uint64_t block = 0;
};
using JoinRows = std::vector<JoinRow>;

inline bool reference_match(const JoinRow& a, const JoinRow& b) {
  using Kind = Threshold::Kind;
  const Threshold threshold = a.threshold.value_or(b.threshold.value_or(Threshold{}));
  if (a.block != b.block || threshold.kind == Kind::never) return false;
  const Length distance = reference_distance(a.text, b.text, threshold.metric);
  if (threshold.kind == Kind::bound) return static_cast<double>(distance) <= threshold.value;
  const Length n = similarity_scale(std::ssize(a.text), std::ssize(b.text), threshold.metric);
  return similarity(n, distance) >= threshold.value;
}

inline RowPairs reference_join(const JoinRows& outer, const JoinRows& inner) {
  RowPairs pairs;
  for (RecordWord i = 0; i < outer.size(); ++i) {
    for (RecordWord j = 0; j < inner.size(); ++j) {
      if (reference_match(outer[i], inner[j])) pairs.emplace_back(i, j);
    }
  }
  return pairs;
}

// A row's variant is the number of its threshold.
class RowThresholds final : public Condition {
 public:
  std::uint64_t variant_of(const std::optional<Threshold>& threshold) {
    if (std::ranges::count(known_, threshold) == 0) known_.push_back(threshold);
    return std::ranges::find(known_, threshold) - known_.begin();
  }

  LengthRange partner_lengths(const RowClass& outer) override {
    const std::optional<Threshold>& own = known_[outer.variant];
    const Length reach = own ? length_reach(outer.length, *own) : unbounded;
    return {outer.length - reach, outer.length + reach};
  }

  std::optional<Pairing> pairing(const RowClass& outer, const RowClass& inner) override {
    const Threshold threshold =
        known_[outer.variant].value_or(known_[inner.variant].value_or(Threshold{}));
    return as_pairing(pair_bound(outer.length, inner.length, threshold));
  }

 private:
  std::vector<std::optional<Threshold>> known_;
};

inline RowPairs sweep_join(const JoinRows& outer, const JoinRows& inner,
                           const SweepSetting& setting = {}) {
  RowThresholds condition;
  const auto keyed = [&](const JoinRows& rows) {
    KeyedRows result;
    for (const JoinRow& row : rows) {
      result.push_back(
          {utf8_of(row.text), {{}, row.block, 0, condition.variant_of(row.threshold)}});
    }
    return result;
  };
  const auto passes = [&](RecordWord i, RecordWord j) {
    return reference_match(outer[i], inner[j]);
  };
  return run_joiner(condition, keyed(outer), keyed(inner), setting, passes).pairs;
}

}  // namespace editdist::test
