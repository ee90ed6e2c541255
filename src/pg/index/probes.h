// What the conditions of an index scan look up, for an estimate of its cost.
#pragma once

#include <span>

#include "core/query.h"
#include "pg/nodes.h"

namespace editdist {

struct IndexProbes {
  std::span<ThresholdQuery> queries;  // A few that stand for all.
  double scans;                       // How many times the index is scanned.
};

// Takes any condition that the server gives a column of one of the extension's classes.
IndexProbes probes_of(PlannerInfo* root, const IndexOptInfo* index, int column, Expr* condition);

// Gives the path new conditions, in which a sample stands for each long list, and returns how many
// times more scans the old ones take. GIN's estimator extracts, and keeps, the keys of every query.
double shorten_lists(PlannerInfo* root, IndexPath* path);

}  // namespace editdist
