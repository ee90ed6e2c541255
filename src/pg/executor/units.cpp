#include "pg/executor/units.h"

#include <algorithm>

#include "pg/datums.h"

extern "C" {
#include "miscadmin.h"
#include "utils/memutils.h"
#include "utils/wait_event.h"
}

namespace editdist {
namespace {

// Keeps a chunk far below the limits of its 32-bit offsets, and each step short enough to cancel.
constexpr std::size_t most_memory = std::size_t{1} << 30;

}  // namespace

UnitSource::UnitSource(JoinType type, JoinInput& outer, JoinInput& inner, SharedJoin* shared)
    : type_(type),
      shared_(shared),
      context_(CurrentMemoryContext),
      memory_(std::min(get_hash_memory_limit(), most_memory)),
      outer_{&outer, Run(server_encoding()), {}},
      inner_{&inner, Run(server_encoding()), {}},
      sweep_(server_encoding(), &spill_) {}

template <class Body>
void UnitSource::in_core(Body body) {
  MemoryContext previous = MemoryContextSwitchTo(context_);
  run_core(body);
  MemoryContextSwitchTo(previous);
}

void UnitSource::note_memory() {
  const auto used = static_cast<std::int64_t>(MemoryContextMemAllocated(context_, false));
  statistics_.peak_memory = std::max(statistics_.peak_memory, used);
}

void UnitSource::fill_run(Source& source, std::size_t memory) {
  source.has_more = source.input->fill(source.run, memory);
  note_memory();
  in_core([&] { source.run.seal(); });
}

void UnitSource::list_run(Source& source) {
  in_core([&] {
    source.chunks.clear();
    for (auto& [row_class, chunk] : source.run.chunks()) {
      source.chunks.push_back({row_class, chunk.groups(), chunk.bytes(), &chunk});
    }
  });
}

void UnitSource::spill_run(Source& source) {
  statistics_.spilled_batches += !source.run.chunks().empty();
  in_core([&] {
    for (auto& [row_class, chunk] : source.run.chunks()) {
      source.chunks.push_back({row_class, chunk.groups(), chunk.bytes()});
      spill_.write(chunk, source.chunks.back());
    }
    source.run.clear();
  });
  fit_memory_to_lists();
}

// The lists of chunks stay in memory. Runs smaller than they are would save nothing, and only make
// them longer and the join slower.
void UnitSource::fit_memory_to_lists() {
  const std::size_t lists = (outer_.chunks.size() + inner_.chunks.size()) * sizeof(ChunkRef);
  memory_ = std::clamp(2 * lists, memory_, most_memory);
}

// A run may be all of one class, and must then fit beside a resident chunk and its index.
void UnitSource::spill_rest(Source& source) {
  while (source.has_more) {
    fill_run(source, memory_ / 3);
    spill_run(source);
  }
}

void UnitSource::plan_spilled_units() {
  // Processes share units by number, so their limits must agree. The pooled lists are the same in
  // each, and no shorter than its own were.
  fit_memory_to_lists();
  const Sweep::Limits limits{.resident_bytes = memory_ * 3 / 8,
                             .index_bytes = memory_ * 3 / 8,
                             .processes = shared_ != nullptr ? shared_->planned_processes : 1,
                             .share_outer_rows = type_ == JOIN_INNER};
  in_core([&] {
    sweep_.set_inner(inner_.chunks);
    sweep_.set_outer(outer_.chunks, limits);
    release(inner_.chunks);
    release(outer_.chunks);
  });
}

void UnitSource::read_inputs() {
  fill_run(inner_, memory_ / 2);
  if (!inner_.has_more) {
    list_run(inner_);
    in_core([&] { sweep_.set_inner(inner_.chunks); });
    if (inner_.chunks.empty() && !IS_OUTER_JOIN(type_)) outer_.has_more = false;
    return;
  }
  in_core([&] { spill_.create(); });
  spill_run(inner_);
  spill_rest(inner_);
  spill_rest(outer_);
  plan_spilled_units();
}

void UnitSource::pool_inputs() {
  // A process that comes late finds the inputs already read by the others.
  if (BarrierAttach(&shared_->phase) == SharedJoin::spilling_phase) {
    in_core([&] { spill_.create_shared(shared_); });
    spill_rest(inner_);
    spill_rest(outer_);
    spill_.publish(outer_.chunks, inner_.chunks);
    BarrierArriveAndWait(&shared_->phase, PG_WAIT_EXTENSION);
  }
  BarrierDetach(&shared_->phase);
  outer_.has_more = false;
  in_core([&] {
    outer_.chunks.clear();
    inner_.chunks.clear();
    spill_.open_shared(shared_, outer_.chunks, inner_.chunks);
  });
  plan_spilled_units();
}

void UnitSource::read_outer_run() {
  const std::size_t free = memory_ - std::min(inner_.run.bytes(), memory_ / 2);
  in_core([&] { outer_.run.clear(); });
  fill_run(outer_, free / 2);
  list_run(outer_);
  in_core([&] {
    sweep_.set_outer(outer_.chunks, {.resident_bytes = free / 2, .index_bytes = free / 2});
  });
  next_unit_ = 0;
}

bool UnitSource::start_next_unit() {
  if (!std::exchange(started_, true)) shared_ != nullptr ? pool_inputs() : read_inputs();
  note_memory();

  if (shared_ != nullptr) next_unit_ = pg_atomic_fetch_add_u32(&shared_->next_unit, 1);
  while (next_unit_ >= sweep_.units()) {
    if (!outer_.has_more) return false;
    read_outer_run();
  }
  in_core([&] { sweep_.start_unit(next_unit_++); });
  return true;
}

std::span<const Match> UnitSource::next_matches() {
  std::span<const Match> matches;
  in_core([&] { matches = sweep_.next_matches(); });
  note_memory();
  return matches;
}

JoinStatistics UnitSource::statistics() const {
  JoinStatistics statistics = statistics_;
  statistics.counts = sweep_.counts();
  statistics.spilled_bytes = spill_.bytes_written();
  return statistics;
}

}  // namespace editdist
