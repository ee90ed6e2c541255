// Builds and evaluates the small expressions that the planner's rewrites and estimates need.
#pragma once

#include "core/metric.h"
#include "core/text.h"
#include "pg/nodes.h"

namespace editdist {

Expr* int_constant(int32 value);
Expr* text_constant(Bytes value);
Expr* metric_constant(Metric metric);

// The value that the expression has now, for an estimate. Null if only execution knows.
const Const* known_value(PlannerInfo* root, Expr* expression);

// The cast must exist.
Expr* cast_to(Expr* expression, Oid type);

// A constant, if the expression is immutable and reads no row or parameter; otherwise itself.
Expr* folded(Expr* expression);

}  // namespace editdist
