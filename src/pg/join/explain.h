// The join node's lines in EXPLAIN.
#pragma once

#include "pg/join/spec.h"
#include "pg/join/statistics.h"

extern "C" {
#include "nodes/extensible.h"
}

namespace editdist {

void explain_join(CustomScanState* node, const JoinSpec& spec, const JoinStatistics& statistics,
                  List* ancestors, ExplainState* state);

}  // namespace editdist
