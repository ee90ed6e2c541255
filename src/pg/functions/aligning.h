// What the functions for costs, scripts and alignments share.
#pragma once

#include <optional>

#include "core/distance/workspace.h"
#include "pg/functions/cost_document.h"
#include "pg/functions/rows.h"

namespace editdist {

// What a call site keeps from row to row.
struct AligningSite {
  explicit AligningSite(const Encoding& database) : encoding(database) {}

  const Encoding& encoding;
  CostCache cost_cache;
  Workspace workspace;
  RowType row_type;
};

// The bytes of a text argument. Raises 54000 if it has more than max_aligned_length characters.
Bytes checked_string(Datum value, const char* name);

// Takes the result of weighted_distance(), and raises 22003 if it overflowed.
double checked_sum(std::optional<double> distance);

}  // namespace editdist
