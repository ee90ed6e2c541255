// How many rows pass a threshold predicate.
#pragma once

#include "pg/conditions/predicate.h"

namespace editdist {

// The arguments are as for the server's estimators: `join` is null for a scan, and `relation`, if
// not 0, is the one relation whose columns count as variables.
Selectivity predicate_selectivity(PlannerInfo* root, const Predicate& predicate, int relation,
                                  const SpecialJoinInfo* join);

}  // namespace editdist
