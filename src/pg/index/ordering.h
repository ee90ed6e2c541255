// Recognises a sort by the distance between an indexed column and one string.
#pragma once

#include <optional>

#include "pg/nodes.h"

namespace editdist {

struct Ordering {
  // The leading keys of the order that the query wants, as far as the table alone decides them.
  List* keys;
  List* expressions;  // One for each key. The first is the distance.

  Expr* column;
  Expr* string;
  Expr* metric;
};

// Empty unless the query wants the rows of the index's table by rising distance, NULLs last.
std::optional<Ordering> ordering_for(PlannerInfo* root, IndexOptInfo* index);

// Expressions whose sum is the most rows that the query will read from a scan in that order; NIL
// if it may read more than its LIMIT says.
List* limit_terms(PlannerInfo* root, const Ordering& ordering);

}  // namespace editdist
