// How much of a gin_editdist_ops index a threshold query reads, and how many rows it hands on.
#pragma once

#include <span>

#include "core/index/segment_choice.h"
#include "pg/estimates/index_work.h"
#include "pg/functions/query.h"

namespace editdist {

// The mean over the queries.
IndexWork gin_threshold_work(PlannerInfo* root, const IndexOptInfo* index, int column,
                             std::span<const ThresholdQuery> queries,
                             const SegmentWeights& weights);

// How much of `server_cost`, gincostestimate's total, is for reading the same inner pages again.
Cost shared_descent_cost(const IndexOptInfo* index, double ranges, Cost server_cost);

}  // namespace editdist
