// Joins lists of strings with the core's sweep, and with a nested loop.
#pragma once

#include <vector>

#include "core/conditions/threshold_condition.h"
#include "core/distance/similarity.h"
#include "support/joiner.h"
#include "support/reference.h"
#include "support/samples.h"

namespace editdist::test {

struct JoinRow {
  Text text;
  Threshold threshold;
  std::uint64_t block = 0;
};
using JoinRows = std::vector<JoinRow>;

inline bool reference_match(const JoinRow& a, const JoinRow& b) {
  using Kind = Threshold::Kind;
  const Threshold& threshold = a.threshold.kind == Kind::other_side ? b.threshold : a.threshold;
  if (a.block != b.block || threshold.kind == Kind::never) return false;
  if (threshold.kind == Kind::always) return true;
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

inline RowPairs sweep_join(const JoinRows& outer, const JoinRows& inner,
                           const SweepSetting& setting = {}) {
  ThresholdCondition condition;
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
