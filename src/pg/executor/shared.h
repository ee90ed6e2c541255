// The state that the processes of a parallel join share.
//
// If both inputs are partial, the join has two phases. First each process spills its part of both
// to a shared file. Then, when all are done, each takes units of work by number. No process waits
// once it may have returned a row, so none can wait for one that is blocked on its output.
//
// If only the outer input is partial, each process joins its part alone and shares only statistics.
#pragma once

#include "pg/executor/statistics.h"
#include "pg/server.h"

extern "C" {
#include "port/atomics.h"
#include "storage/barrier.h"
#include "storage/sharedfileset.h"
#include "storage/spin.h"
}

namespace editdist {

struct SharedJoin {
  static constexpr int spilling_phase = 0;

  dsm_handle segment;
  SharedFileSet files;
  int planned_processes;

  Barrier phase;
  pg_atomic_uint32 writers;
  pg_atomic_uint32 next_unit;

  slock_t mutex;
  JoinStatistics statistics;  // Under the mutex.
};

}  // namespace editdist
