// Looks for the signs that a field misleads, or that a result is not to be trusted.
#pragma once

#include "core/records/training.h"
#include "core/records/warning.h"

namespace editdist::records {

// The columns that agree no more than by chance in pairs that are otherwise evident matches, such
// as serial numbers. It never gives them all.
Vector<int> irrelevant_columns(const Evidence& evidence);

// Adds the warnings about the size of the table, its fields and the fit.
void diagnose(const Evidence& evidence, const Fit& fit, Warnings& warnings);

}  // namespace editdist::records
