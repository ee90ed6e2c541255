// A library that is not preloaded gets no shared memory of its own, but each backend has 20 shared
// progress counters. A row takes a slot of three: a label, done and total.
//
// The server's views read the counters only while the backend says that it runs one of their
// commands, which we never say. Those commands use at most the first 17, so the last slot is always
// ours. The five before it serve for nested work while no such command runs.
#include "pg/progress.h"

#include <algorithm>
#include <array>
#include <bit>
#include <tuple>

#include "pg/boundary.h"

extern "C" {
#include "access/parallel.h"
#include "access/xact.h"
#include "commands/progress.h"
#include "storage/proc.h"
#include "utils/backend_status.h"
}

namespace editdist {
namespace {

// The first counter of a slot. The server leaves its own values behind, so `mark` tells ours apart.
struct Label {
  static constexpr uint8 ours = 0xED;

  int32 pid;  // of the leader, in a parallel worker
  uint16 node;
  Command command : 3;
  Phase phase : 5;
  uint8 mark;
};

struct Report {
  Label label;
  int64 done;
  int64 total;
};

using Counters = std::array<int64, sizeof(Report) / sizeof(int64)>;
constexpr int slot_size = std::tuple_size_v<Counters>;
constexpr int slot_count = PGSTAT_NUM_PROGRESS_PARAM / slot_size;

constexpr int first_counter(int slot) { return PGSTAT_NUM_PROGRESS_PARAM - slot_size * (slot + 1); }
static_assert(first_counter(0) > PROGRESS_SCAN_BLOCKS_DONE, "the server's highest counter");

int usable_slots(const PgBackendStatus& backend) {
  return backend.st_progress_command == PROGRESS_COMMAND_INVALID ? slot_count : 1;
}

// Who holds a slot of this backend. `row` is only ever compared.
struct Holder {
  const ProgressRow* row;
  SubTransactionId last_report;
};

std::array<Holder, slot_count> holders;

void write_slot(int slot, const Counters& counters) {
  // A command of the server clears all the counters when it starts, so none of ours are left there.
  if (MyBEEntry == nullptr || slot >= usable_slots(*MyBEEntry)) return;
  // Not pgstat_progress_update_param(), which cannot clear a row once track_activities is off.
  volatile PgBackendStatus* const backend = MyBEEntry;
  PGSTAT_BEGIN_WRITE_ACTIVITY(backend);
  for (int i = 0; i < slot_size; ++i) {
    backend->st_progress_param[first_counter(slot) + i] = counters[i];
  }
  PGSTAT_END_WRITE_ACTIVITY(backend);
}

template <class Predicate>
void release_if(Predicate is_over) {
  for (int slot = 0; slot < slot_count; ++slot) {
    if (holders[slot].row == nullptr || !is_over(holders[slot])) continue;
    holders[slot].row = nullptr;
    write_slot(slot, {});
  }
}

void on_transaction(XactEvent /*event*/, void* /*argument*/) {
  release_if([](const Holder&) { return true; });
}

// A cursor or a function that fails in a subtransaction may keep its memory for much longer.
void on_subtransaction(SubXactEvent event, SubTransactionId id, SubTransactionId /*parent*/,
                       void* /*argument*/) {
  if (event != SUBXACT_EVENT_ABORT_SUB) return;
  release_if([&](const Holder& holder) { return holder.last_report >= id; });
}

// Adds the reports of either the parallel workers or the other backends to the first `count` rows.
void collect(bool of_workers, std::span<RunningWork> rows, int& count) {
  for (int index = 1; index <= pgstat_fetch_stat_numbackends(); ++index) {
    const PgBackendStatus& backend = compat::backend_status(index);
    for (int slot = 0; slot < usable_slots(backend); ++slot) {
      Counters counters;
      std::copy_n(&backend.st_progress_param[first_counter(slot)], slot_size, counters.begin());
      const auto [label, done, total] = std::bit_cast<Report>(counters);
      if (label.mark != Label::ours || (label.pid != backend.st_procpid) != of_workers) continue;

      const RunningWork work{
          label.pid, backend.st_userid, label.command, label.node, label.phase, done, total};
      const std::span<RunningWork> earlier = rows.first(of_workers ? count : 0);
      const auto same = std::ranges::find_if(earlier, [&](const RunningWork& other) {
        return other.pid == work.pid && other.command == work.command && other.node == work.node;
      });
      if (same == earlier.end()) {
        rows[count++] = work;
      } else if (std::tie(work.phase, work.done) > std::tie(same->phase, same->done)) {
        *same = work;
      }
    }
  }
}

}  // namespace

ProgressRow::ProgressRow(Command command, int plan_node_id)
    : command_(command),
      node_(static_cast<uint16>(plan_node_id)),
      on_reset_{[](void* row) { static_cast<ProgressRow*>(row)->finish(); }, this, nullptr} {}

ProgressRow* ProgressRow::make(MemoryContext context, Command command, int plan_node_id) {
  static bool has_callbacks = false;
  if (!has_callbacks) {
    RegisterXactCallback(on_transaction, nullptr);
    RegisterSubXactCallback(on_subtransaction, nullptr);
    has_callbacks = true;
  }
  void* const place = MemoryContextAlloc(context, sizeof(ProgressRow));
  auto* const row = new (place) ProgressRow(command, plan_node_id);
  MemoryContextRegisterResetCallback(context, &row->on_reset_);
  return row;
}

void ProgressRow::report(Phase phase, std::int64_t done, std::int64_t total) noexcept {
  if (!pgstat_track_activities) return;
  auto* holder = std::ranges::find(holders, this, &Holder::row);
  if (holder == holders.end()) holder = std::ranges::find(holders, nullptr, &Holder::row);
  if (holder == holders.end()) return;
  *holder = {this, GetCurrentSubTransactionId()};

  const int pid = IsParallelWorker() ? MyProc->lockGroupLeader->pid : MyProcPid;
  const Report report{{pid, node_, command_, phase, Label::ours}, done, total};
  write_slot(static_cast<int>(holder - holders.begin()), std::bit_cast<Counters>(report));
}

void ProgressRow::finish() noexcept {
  release_if([&](const Holder& holder) { return holder.row == this; });
}

std::span<RunningWork> running_work() {
  const auto rows = allocate_array<RunningWork>(pgstat_fetch_stat_numbackends() * slot_count);
  int count = 0;
  collect(/*of_workers=*/false, rows, count);
  collect(/*of_workers=*/true, rows, count);
  return rows.first(count);
}

}  // namespace editdist
