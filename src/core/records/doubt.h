// Tells whether a fit has found matches that stand apart from the near misses.
//
// Where it has, nearly every record's best candidate is either clearly a match or clearly none. In
// a range of similar products, or between lists that hardly overlap, there is no such gap, and the
// model draws its line through a crowd.
#pragma once

#include "core/records/training.h"
#include "core/records/warning.h"

namespace editdist::records {

// If there is no gap, adds a warning, and may lower the odds of all pairs.
void allow_for_doubt(const Evidence& evidence, Fit& fit, Warnings& warnings);

}  // namespace editdist::records
