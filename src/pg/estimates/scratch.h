// Keeps the memory and the time of planning from growing with the number of estimates.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// A memory context for one estimate, current until leave(). After an error it goes with its parent.
class EstimateScratch {
 public:
  explicit EstimateScratch(PlannerInfo* root);
  void leave();

 private:
  PlannerInfo* root_;
  MemoryContext outer_;
  // What the server may add to while it estimates.
  List* dependencies_;
  HTAB* join_hash_;
};

// Returns estimate(), and frees all that it has allocated, such as copies of statistics. So it may
// hang nothing on the planner's nodes: the rule that the genetic optimizer sets every estimator.
template <class Estimate>
auto in_scratch(PlannerInfo* root, Estimate estimate) {
  EstimateScratch scratch(root);
  const auto result = estimate();
  scratch.leave();
  return result;
}

// What the server gives an operator's estimator.
struct OperatorUse {
  Oid operation;
  List* arguments;
  int relation;
  const SpecialJoinInfo* join;
};

// Returns estimate(root, use), for the first elements of a list. The server estimates
// `column <operator> ANY (list)` an element at a time, each with the same node for the column. Of
// the later ones only a sample is estimated, and the others get the mean.
Selectivity sampled_in_lists(PlannerInfo* root, const OperatorUse& use,
                             Selectivity (*estimate)(PlannerInfo*, const OperatorUse&));

}  // namespace editdist
