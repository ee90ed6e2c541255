// Tells the extension's operator classes from all others, whatever their schema or name.
#pragma once

#include "pg/nodes.h"

namespace editdist {

enum class OperatorClass {
  other,
  gin_search,     // gin_editdist_search_ops
  gin_threshold,  // gin_editdist_ops
  trie,           // spgist_editdist_ops
};

// Of `value ~= query`, in each class that serves threshold predicates.
inline constexpr int16 matches_strategy = 1;

OperatorClass operator_class_of(const IndexOptInfo* index, int column);

// Of an operator that the column's class serves.
int strategy_of(const IndexOptInfo* index, int column, Oid operation);

// `value <operator> operand`, for the class's operator of that strategy. Null if it has none, or
// the user may not call it.
Expr* index_comparison(PlannerInfo* root, const IndexOptInfo* index, int column, int16 strategy,
                       Expr* value, Expr* operand);

}  // namespace editdist
