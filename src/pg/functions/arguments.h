// Checks on the arguments that many functions share. Each raises 22023 on a bad value.
#pragma once

#include "core/metric.h"
#include "core/text.h"
#include "pg/server.h"

namespace editdist {

// From a text datum.
Metric checked_metric(Datum name);

Length checked_bound(int32 k);

}  // namespace editdist
