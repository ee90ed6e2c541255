// Chooses the columns that are worth comparing, before any pair of rows is looked at.
#pragma once

#include "core/records/rows.h"
#include "core/records/warning.h"

namespace editdist::records {

// More would add time and memory for each pair, and no evidence that is needed.
inline constexpr int max_fields = 32;

// In ascending order. Leaves out columns that are never known, columns that repeat others, and
// the least informative ones beyond max_fields.
Vector<int> choose_columns(const Rows& rows, Warnings& warnings);

}  // namespace editdist::records
