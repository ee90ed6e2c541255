// A threshold query together with the planner's weights of its segments.
//
// Only the planner sees statistics, and GIN tells an operator class nothing but a condition's
// strategy and right operand. So gin_editdist_ops has a second operator, `value ~=# bytea`, which
// means the same as `~=`. Its operand is the weights and then the stored form of the query.
#pragma once

#include "core/index/segment_choice.h"
#include "core/query.h"
#include "pg/server.h"

namespace editdist {

inline constexpr int16 weighted_strategy = 2;

struct WeightedQuery {
  ThresholdQuery query;
  SegmentWeights weights;
};

// Takes any bytea, and raises an error for one that is not such an operand.
WeightedQuery read_weighted_query(Datum value);

// As the argument `weights` of the function below.
Datum weights_datum(const SegmentWeights& weights);

extern "C" {
PGDLLEXPORT Datum editdist_internal_weigh(PG_FUNCTION_ARGS);  // query, weights
}

}  // namespace editdist
