// What a scan of one of the extension's indexes costs.
//
// The server takes an index to return only the rows that match, and a query that is not a constant
// to be one key. Ours return candidates, and for some queries every row.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// The work of one index condition.
struct IndexWork {
  double keys = 0;        // Descents of the index.
  double entries = 0;     // Row pointers read, for each row of the index.
  double candidates = 0;  // The share of the rows that go on to the heap.
};

// Call while the table's RelOptInfo is being built.
void wrap_index_estimators(RelOptInfo* table);

}  // namespace editdist
