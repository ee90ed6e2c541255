// Checks on the arguments that many functions share. Each raises 22023 on a bad value.
#pragma once

#include <string_view>

#include "core/metric.h"
#include "core/text.h"
#include "pg/server.h"

namespace editdist {

// For a message: a long value in the wrong place should not flood the log.
const char* clipped(std::string_view text);

// From a text datum.
Metric checked_metric(Datum name);
// Returns only if `context` takes soft errors.
void report_unknown_metric(std::string_view name, Node* context);

// Inside ereport(): a hint that lists those metrics.
int errhint_metrics(bool (*is_valid)(Metric));

Length checked_bound(int32 k);

double checked_similarity(double min_similarity);

}  // namespace editdist
