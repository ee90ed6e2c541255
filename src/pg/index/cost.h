// What a scan of one of the extension's indexes costs.
//
// The server takes an index to return only the rows that match, and a query that is not a constant
// to be one key. Ours return candidates, and for some queries every row.
#pragma once

#include "core/text.h"
#include "pg/nodes.h"

namespace editdist {

// Call while the table's RelOptInfo is being built.
void wrap_index_estimators(RelOptInfo* table);

// Of one threshold lookup in a trie, without the visits to the table.
Cost trie_lookup_cost(const IndexOptInfo* index, Length bound);

}  // namespace editdist
