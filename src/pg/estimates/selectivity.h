// How many rows pass a threshold predicate.
#pragma once

#include "pg/conditions/caps.h"
#include "pg/conditions/predicate.h"

namespace editdist {

// The arguments are as for the server's estimators: `join` is null for a scan, and `relation`, if
// not 0, is the one relation whose columns count as variables.
Selectivity predicate_selectivity(PlannerInfo* root, const Predicate& predicate, int relation,
                                  const SpecialJoinInfo* join);

// As a share of all rows, or of all pairs.
Selectivity cap_selectivity(PlannerInfo* root, const Cap& cap);

// The share of the pairs in which one of the strings is NULL.
Selectivity null_share(PlannerInfo* root, const Field& field);

// For these joins the server wants the share of the outer rows that have a partner. No sample shows
// that, and too low a guess harms the plan above a semi join as much as too high a guess that above
// an anti join. So they keep the server's default, which is neither.
constexpr bool counts_partnered_rows(JoinType type) {
  return type == JOIN_SEMI || type == JOIN_ANTI;
}

}  // namespace editdist
