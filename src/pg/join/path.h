// Offers the planner the join node, wherever a condition on a measure joins two relations.
#pragma once

#include "pg/join/rivals.h"

namespace editdist {

void add_join_paths(const JoinInputs& join);

}  // namespace editdist
