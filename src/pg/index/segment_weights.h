// Chooses, from the statistics of the column, the segments that a gin_editdist_ops lookup reads.
#pragma once

#include "core/index/segment_choice.h"
#include "pg/nodes.h"

namespace editdist {

// For the index condition `column ~= query`. All 0 if there is nothing to pass on, or no way to.
SegmentWeights segment_weights(PlannerInfo* root, const IndexOptInfo* index, int column,
                               Expr* condition);

// Passes the weights to the index scans of a table's paths, as weighted_query.h describes. Call
// once the table has all its paths: the conditions are of no use to an estimator afterwards.
void pass_segment_weights(PlannerInfo* root, RelOptInfo* table);

}  // namespace editdist
