// Turns calls of the extension's functions into conditions that its operator classes serve.
#pragma once

#include "pg/nodes.h"

extern "C" {
#include "nodes/supportnodes.h"
}

namespace editdist {

// Returns the conditions, or NIL if the index cannot serve the call.
List* index_conditions(SupportRequestIndexCondition* request);

}  // namespace editdist
