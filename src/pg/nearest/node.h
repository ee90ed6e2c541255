// The node that finds the best matches of each outer row, inside a correlated subquery.
//
// It stands where the subquery scans its table, and is rescanned for each outer row. Its child is
// that scan, less the conditions that depend on the outer row, which the node tests itself. Of the
// rows that pass, it returns at least those that the Sort and the Limit, or the min(), above it
// will keep, and in no order. So all that SQL says about order is left to the server's own nodes.
//
// A join that selective conditions make quick is there twice: without them to load from, and as the
// plain plan would have it to scan.
//
// The first run just reads the child, as the plain plan would. When more runs come, the node loads
// the child's rows once (loaded_rows.h) and from then on searches them (core/nearest/), for as long
// as that pays (ledger.h). It drops them if a parameter of the child changes. The rows are those of
// the statement's snapshot, and the planner offers the node only where nothing is volatile or locks
// rows, so that every scan of the child would return the same.
#pragma once

#include "pg/server.h"

namespace editdist {

inline constexpr const char* nearest_node_name = "EditDistanceNearest";

extern const CustomScanMethods nearest_scan_methods;

}  // namespace editdist
