// What the join node costs, in the planner's units.
#pragma once

#include "pg/join/clauses.h"

namespace editdist {

struct JoinCostInputs {
  const Path* outer;
  const Path* inner;
  // The shares of all pairs that pass the predicate and the equalities.
  Selectivity predicate_selectivity;
  Selectivity equality_selectivity;
  // How many processes share the work, counting a leader that also gathers as part of one.
  double processes;
};

// Sets the costs of a path whose rows and target are known.
void cost_join(PlannerInfo* root, const JoinClauses& clauses, const JoinCostInputs& inputs,
               Path* path);

}  // namespace editdist
