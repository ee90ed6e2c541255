// The executor's entry points into the join node.
#pragma once

#include "pg/server.h"

extern "C" {
#include "nodes/extensible.h"
}

namespace editdist {

inline constexpr const char* join_node_name = "EditDistanceJoin";

extern const CustomScanMethods join_scan_methods;

}  // namespace editdist
