// The condition of a join on one threshold, which the rows of one input carry as their variant.
#pragma once

#include <cstdint>
#include <optional>

#include "core/conditions/threshold.h"
#include "core/join/condition.h"

namespace editdist {

class ThresholdCondition final : public Condition {
 public:
  // Says that every row that can match has this threshold or leaves it to the other side.
  void fix(const Threshold& threshold) { fixed_ = threshold; }

  // Any threshold but the fixed one is coarsened.
  std::uint64_t variant_of(const Threshold& threshold) const;

  LengthRange partner_lengths(const RowClass& outer) override;
  std::optional<Pairing> pairing(const RowClass& outer, const RowClass& inner) override;

 private:
  Operand operand_of(const RowClass& row_class) const;

  Threshold fixed_;
};

}  // namespace editdist
