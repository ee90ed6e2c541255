// Sorts the conditions of a join by the part that they play in the join node.
#pragma once

#include "pg/join/spec.h"

namespace editdist {

struct JoinShape {
  JoinType type;
  Relids outer;
  Relids inner;
  Relids joined;
};

struct JoinClauses {
  // Complete, but for the columns of the scan tuple and the parallel mode.
  JoinSpec spec;
  // Conditions on the output of an outer join.
  List* filters;
  // The RestrictInfos behind spec.equalities.
  List* equalities;
};

// Is the clause a threshold predicate with one string from each side, and its threshold from one?
bool can_drive(PlannerInfo* root, RestrictInfo* clause, const JoinShape& shape);

// `driver` is one of `clauses`, and can drive.
JoinClauses sort_join_clauses(PlannerInfo* root, List* clauses, RestrictInfo* driver,
                              const JoinShape& shape);

}  // namespace editdist
