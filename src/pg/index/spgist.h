// The operator class spgist_editdist_ops, which serves `value ~= query` and `ORDER BY value <~> x`.
#pragma once

#include "pg/server.h"

namespace editdist {

extern "C" {
// The planner knows the class by this address.
PGDLLEXPORT Datum editdist_spgist_inner_consistent(PG_FUNCTION_ARGS);
}

}  // namespace editdist
