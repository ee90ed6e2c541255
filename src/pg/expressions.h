// Builds and evaluates the small expressions that the planner's derived clauses and estimates need.
#pragma once

#include <optional>

#include "core/metric.h"
#include "core/text.h"
#include "pg/nodes.h"

namespace editdist {

Expr* int_constant(int32 value);
Expr* text_constant(Bytes value);
Expr* metric_constant(Metric metric);

Expr* boolean_test(Expr* tested, BoolTestType type);
Expr* null_test(Expr* tested, NullTestType type);

// Empty unless the expression is a constant that names a metric.
std::optional<Metric> constant_metric(const Expr* expression);

Expr* without_relabelling(Expr* expression);
// Are they equal, but for casts that change no byte?
bool is_same_value(Expr* a, Expr* b);

// The value that the expression has now, for an estimate. Null if only execution knows.
const Const* known_value(PlannerInfo* root, Expr* expression);

// The cast must exist.
Expr* cast_to(Expr* expression, Oid type);

// A constant, if the expression is immutable and reads no row or parameter; otherwise itself.
Expr* folded(Expr* expression);

}  // namespace editdist
