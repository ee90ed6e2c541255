// The state that the processes of a parallel join share.
//
// If both inputs are partial, the join has three phases. Each process spills its part of both to
// shared files; then takes batches of inner chunks by number, and merges them; then takes units of
// work by number. It waits for the others only between phases. None has returned a row by then, so
// none can be blocked on its output.
//
// If only the outer input is partial, each process joins its part alone and shares only statistics.
#pragma once

#include "pg/join/statistics.h"
#include "pg/server.h"

extern "C" {
#include "port/atomics.h"
#include "storage/barrier.h"
#include "storage/sharedfileset.h"
#include "storage/spin.h"
}

namespace editdist {

// What a temporary file holds: an input as it was read, or the inner one after merging.
enum SpillKind { outer_rows, inner_rows, inner_values, spill_kinds };

struct SharedJoin {
  static constexpr int spilling_phase = 0;
  static constexpr int merging_phase = 1;

  dsm_handle segment;
  SharedFileSet files;
  int planned_processes;

  Barrier phase;
  pg_atomic_uint32 writers[spill_kinds];
  pg_atomic_uint64 spilled_chunks;
  pg_atomic_uint32 next_batch;
  pg_atomic_uint32 next_unit;

  slock_t mutex;
  JoinStatistics statistics;  // Under the mutex.
};

}  // namespace editdist
