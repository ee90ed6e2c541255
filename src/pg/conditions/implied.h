// What a clause implies, as calls of editdist_within() and editdist_similar().
//
// The server asks an extension for index conditions only about such calls, and they stop at the
// bound where the clause would compute the whole distance. They stand beside the clause, which
// stays as the user wrote it: partition pruning, partial indexes and statistics go by its spelling.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// A clause that is true whenever this one is, and that is evaluated just before it. Null if there
// is none that says more. With a `table`, it is meant for the indexes of that table; without, it is
// only ever quicker than the clause.
RestrictInfo* implied_clause(PlannerInfo* root, const RestrictInfo* clause,
                             const RelOptInfo* table);

// A condition that is true exactly where this one is, and that computes no more of a distance than
// it must. For a plan node of the extension, which keeps the original for EXPLAIN.
Expr* bounded_equivalent(PlannerInfo* root, Expr* condition);

// Wraps an expression that the clause implies.
RestrictInfo* beside(PlannerInfo* root, const RestrictInfo* clause, Expr* implied);

// A copy of the list, with the implied clause before the one that it follows from, if the
// list has that.
List* with_implied(List* clauses, const RestrictInfo* clause, RestrictInfo* implied);

}  // namespace editdist
