// Passing a child's row on through a custom scan.
#pragma once

#include <algorithm>

#include "pg/server.h"

extern "C" {
#include "executor/tuptable.h"
}

namespace editdist {

// A node's expressions are compiled for its own, virtual kind of slot. The values are not copied,
// and last as long as the row does.
inline void show_in_virtual_slot(TupleTableSlot* row, TupleTableSlot* slot) {
  const int columns = slot->tts_tupleDescriptor->natts;
  Assert(TTS_IS_VIRTUAL(slot) && columns == row->tts_tupleDescriptor->natts);
  ExecClearTuple(slot);
  slot_getallattrs(row);
  std::copy_n(row->tts_values, columns, slot->tts_values);
  std::copy_n(row->tts_isnull, columns, slot->tts_isnull);
  ExecStoreVirtualTuple(slot);
}

}  // namespace editdist
