// What the planner tells the node that finds best matches.
#pragma once

#include <optional>

#include "pg/conditions/predicate.h"
#include "pg/nodes.h"

extern "C" {
#include "nodes/plannodes.h"
}

namespace editdist {

// What a subquery may order by: a distance ascending, or a score descending.
enum class Order { distance, similarity, jaro, jaro_winkler, words };

// `key` and the inner sides of the equalities read the subquery's rows and no parameter that can
// change. All other expressions but `measure` read no row.
struct NearestSpec {
  Expr* key = nullptr;
  Expr* probe = nullptr;

  // Without a limit, the order only guides the search.
  Order order = Order::distance;
  Expr* metric = nullptr;   // Null if the order has none.
  Expr* measure = nullptr;  // The call by which rows are ordered; null without a limit.
  Expr* limit = nullptr;
  Expr* offset = nullptr;
  bool with_ties = false;  // Also if further keys are to break them.
  bool nulls_first = false;

  // A condition on the key and a pattern, which is in `b`. It may be of another metric.
  std::optional<Predicate> bound;
  // A condition that the score is at least this float8, or null.
  Expr* floor = nullptr;

  // Hashable operators, each with the subquery's side first.
  List* equalities = NIL;

  // The node's part of work_mem. The partitions of one table share it.
  double memory_share = 1;
};

// As CustomScan::custom_exprs and custom_private.
List* expressions_of(const NearestSpec& spec);
List* fields_of(const NearestSpec& spec);
NearestSpec nearest_spec(const CustomScan* plan);

}  // namespace editdist
