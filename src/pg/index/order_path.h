// Serves `ORDER BY editdist(column, string)` and `column <~> string` from a trie: see order_node.h.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// Takes two kinds of scan from the server's choices: the ordered one, and the index-only one.
// SP-GiST keeps no pin on the page of the rows that it has yet to return, so the latter returns
// deleted rows if VACUUM runs meanwhile. Call while the table's RelOptInfo is being built.
void restrict_trie_scans(RelOptInfo* table);

// Call once the table has its other paths.
void add_order_paths(PlannerInfo* root, RelOptInfo* table, const RangeTblEntry* entry);

}  // namespace editdist
