// What the planner tells the join node, and how that is kept in a CustomScan.
#pragma once

#include "pg/conditions/predicate.h"
#include "pg/server.h"

extern "C" {
#include "nodes/plannodes.h"
}

namespace editdist {

// Also the order of the node's children.
enum Side { outer_side = 0, inner_side = 1 };

struct JoinSpec {
  struct Input {
    Expr* text;
    // This side of each equality, with the OIDs of its hash function and collation.
    List* keys;
    List* hash_functions;
    List* collations;
  };

  JoinType type;  // Inner, left, semi or anti.
  Input inputs[2];

  // The threshold predicate as the user wrote it, and its parts (see Predicate).
  Expr* predicate;
  Predicate::Form form;
  bool exact;
  Expr* threshold;
  Expr* metric;
  // Whose rows carry the threshold, and whether it differs among them.
  Side threshold_side;
  bool threshold_varies;

  // Equalities and other conditions of the join. Those of an outer join that only filter its
  // output are the plan's qual instead.
  List* equalities;
  List* join_quals;
  // Conditions that depend on no row.
  List* one_time_quals;

  // The scan tuple has the columns of both inputs that the node needs. For each, its number in
  // the outer child's output, or minus its number in the inner child's.
  List* column_sources;

  // In a parallel plan: does each process see only a part of the inner input?
  bool inner_is_partial;
};

void store_spec(const JoinSpec& spec, CustomScan* scan);
JoinSpec load_spec(const CustomScan* scan);

}  // namespace editdist
