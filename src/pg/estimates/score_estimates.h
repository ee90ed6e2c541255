// How many rows or pairs reach a floor on a score.
#pragma once

#include "pg/conditions/caps.h"

namespace editdist {

// The share of unequal strings that pass, from a sample. 0 if too few do for it to tell.
Selectivity sampled_score_share(PlannerInfo* root, const Cap& cap);

}  // namespace editdist
