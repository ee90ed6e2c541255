// Folding in the database's encoding, for other functions.
#pragma once

#include "core/fold/fold.h"
#include "pg/server.h"

namespace editdist {

// editdist_fold(value), in the current memory context.
Datum folded_text(Bytes value);

// Null if the encoding has no conversion to UTF-8, as UTF-8 itself has none.
Transcoder* database_transcoder();

extern "C" {
// The planner knows it by this address.
PGDLLEXPORT Datum editdist_fold(PG_FUNCTION_ARGS);
}

}  // namespace editdist
