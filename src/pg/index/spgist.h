// The operator class spgist_editdist_ops, which serves `value ~= query`. For its ordering operator,
// see order_path.h.
#pragma once

#include <cstdint>

#include "pg/server.h"

namespace editdist {

// All that this process has spent on searches of tries, in steps: a step is the test of one branch
// or one short leaf.
std::uint64_t trie_steps();

extern "C" {
// The planner knows the class by this address.
PGDLLEXPORT Datum editdist_spgist_inner_consistent(PG_FUNCTION_ARGS);
}

}  // namespace editdist
