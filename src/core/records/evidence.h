// All that is known of a table before anything is learned from it.
#pragma once

#include "core/records/isolation.h"
#include "core/records/likeness.h"

namespace editdist::records {

struct Evidence {
  Evidence(const Rows& rows, std::span<const int> columns, bool is_link, Progress& progress)
      : table(rows, columns, is_link),
        candidates(table, find_candidates(table, progress), 1, progress),
        background(sample_background(table, candidates)),
        likeness(table, background),
        isolation(table, candidates, likeness) {}

  // The members refer to one another.
  Evidence(const Evidence&) = delete;
  Evidence& operator=(const Evidence&) = delete;

  Table table;
  ComparedPairs candidates;
  ComparedPairs background;
  Likeness likeness;
  Isolation isolation;
};

}  // namespace editdist::records
