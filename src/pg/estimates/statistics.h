// What the planner's statistics say about the strings of a column.
#pragma once

#include <span>

#include "core/text.h"
#include "pg/nodes.h"

namespace editdist {

// Without statistics, or the right to read them, both lists of values are empty. They live in the
// current memory context.
struct ColumnStatistics {
  double rows = 1;  // That the scan returns.
  double not_null = 1;
  double distinct = 1;

  // The most common values, each with its share of all rows.
  std::span<Bytes> common;
  std::span<double> common_shares;
  // Values spread evenly over the others, and the share of all rows that those others have.
  std::span<Bytes> others;
  double others_share = 1;

  // `size` values that stand for equal shares of the rows that are not NULL. Samples with
  // different offsets, from 0 to 1, overlap as little as they can.
  std::span<Bytes> sample(int size, double offset) const;
};

// An expression with no statistics of its own borrows those of the one string column in it.
// `relation` is as varRelid for the server's estimators.
ColumnStatistics column_statistics(PlannerInfo* root, Expr* expression, int relation);

}  // namespace editdist
