// What GIN's pending list adds to a lookup.
//
// The server charges for reading its pages, but not for the search for each of the query's keys
// among those of each row. Ours have tens of keys, which makes a pending row dearer than a scan's.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// For each key of the query.
Cost pending_list_cost(const IndexOptInfo* index);

}  // namespace editdist
