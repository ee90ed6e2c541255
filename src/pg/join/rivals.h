// The server's own paths for a join with a measure in its conditions.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// The arguments of set_join_pathlist_hook.
struct JoinInputs {
  PlannerInfo* root;
  RelOptInfo* joined;
  RelOptInfo* outer;
  RelOptInfo* inner;
  JoinType type;
  JoinPathExtraData* extra;
};

// Removes the nested loops of these inputs that compare about all pairs, in favour of a path that
// requires those relations. Returns whether there were any.
//
// Such a loop wins only on an estimate of a few rows, or in the hope of an early match under LIMIT.
// Where that is right it saves microseconds, and where it is wrong it costs hours.
bool remove_all_pairs_loops(const JoinInputs& join, Relids required);

// Gives the other paths the calls that their clauses imply, which stop at the bound.
void add_implied_filters(const JoinInputs& join);

}  // namespace editdist
