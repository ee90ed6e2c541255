// The rows of the view editdist_progress.
#pragma once

#include <span>

#include "core/progress.h"
#include "pg/server.h"

namespace editdist {

enum class Command : uint8 { join, cluster, dedupe, link };

// A row is shown from a report() until finish(), the reset of its memory context, or the end of
// the transaction or the failed subtransaction that last reported. A later report() shows it again.
//
// report() and finish() cannot fail, so they may be called inside or outside run_core().
class ProgressRow final : public Progress {
 public:
  // The processes of a parallel query share one row, under the leader's pid, for each command and
  // plan node. It shows the furthest of their reports.
  static ProgressRow* make(MemoryContext context, Command command, int plan_node_id = 0);

  void report(Phase phase, std::int64_t done, std::int64_t total) noexcept override;
  void finish() noexcept;

 private:
  ProgressRow(Command command, int plan_node_id);

  Command command_;
  uint16 node_;
  MemoryContextCallback on_reset_;
};

struct RunningWork {
  int pid;
  Oid user;
  Command command;
  uint16 node;
  Phase phase;
  int64 done;
  int64 total;
};

// The rows of all backends, as of this transaction's snapshot of their activity.
std::span<RunningWork> running_work();

}  // namespace editdist
