// The reasons not to trust a result.
#pragma once

#include <cstdint>

#include "core/memory.h"

namespace editdist::records {

struct Warning {
  enum class Kind {
    few_rows,           // `count` distinct rows are too few to learn from.
    few_fields,         // The fields cannot tell the entities apart.
    many_fields,        // `count` columns were ignored, of which `column` is the first.
    redundant_field,    // `column` was ignored, for it repeats other columns.
    irrelevant_field,   // `column` was ignored, for it agrees only by chance.
    blocking_field,     // `column` alone keeps `count` pairs apart, more than were matched.
    large_cluster,      // The cluster of `row` has `count` rows, far more than the others.
    dissolved_cluster,  // So would that of `row` have had, but its rows are not alike enough.
    doubtful,           // The best matches of `count` distinct rows are near even odds.
    unsettled,          // The weights were still changing when training stopped.
  };

  Kind kind;
  int column = 0;
  std::uint32_t row = 0;
  std::int64_t count = 0;
};

using Warnings = Vector<Warning>;

}  // namespace editdist::records
