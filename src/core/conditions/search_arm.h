// An arm that looks for the patterns of one side in the haystacks of the other.
//
// The field's distance is that of the nearest substring, and infinite if there is none. Its rows
// are filed in ragged classes, so that patterns of all lengths share one pass over the haystacks.
#pragma once

#include "core/conditions/field_arm.h"

namespace editdist {

struct SearchBound {
  // Negative if no pair passes. Unbounded if any may, or would raise an error.
  Length k;
  bool exact;
};

// Of the first field, whose inputs come from with_strings().
SearchBound search_bound(FormulaEvaluator& formula, FormulaInputs inputs);

class SearchArm final : public FieldArm {
 public:
  SearchArm(Measure measure, const ArmSetting& setting, const Encoding& encoding);

  std::optional<RowKey> key_of(Side side, const RowValues& row) override;
  bool is_exact() const override { return is_exact_; }

 private:
  std::optional<Pairing> pair_strings(const RowClass& outer, const RowClass& inner,
                                      const FormulaInputs& inputs) override;

  const Encoding* encoding_;
  std::optional<Metric> metric_;  // Unless the rows choose it, or it is NULL.
  bool is_exact_ = false;
};

}  // namespace editdist
