#include "pg/join/units.h"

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

// A run on its way to a file gains nothing from being larger, and at this size reuses memory that
// is already mapped and cached. Set by the parallel self-join of a million names.
constexpr std::size_t spilled_run_bytes = std::size_t{256} << 10;

// For use inside run_core().
Vector<ChunkRef> seal_and_list(Run& run) {
  run.seal();
  Vector<ChunkRef> chunks;
  for (auto& [row_class, chunk] : run.chunks()) chunks.push_back(ref_to(chunk));
  return chunks;
}

}  // namespace

UnitSource::UnitSource(JoinType type, Condition& condition, JoinInput& outer, JoinInput& inner,
                       SharedJoin* shared)
    : type_(type),
      shared_(shared),
      context_(CurrentMemoryContext),
      memory_(std::min(get_hash_memory_limit(), most_memory)),
      outer_{&outer, Run(server_encoding()), {outer_rows, shared}},
      inner_{&inner, Run(server_encoding()), {inner_rows, shared}},
      merged_inner_(inner_values, shared),
      strategies_(server_encoding()),
      sweep_(condition, strategies_, &outer_.spill, &merged_inner_) {}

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

// The lists of chunks stay in memory. Chunks smaller than they are would save nothing, and only
// make them longer and the join slower.
std::size_t UnitSource::memory_for_spilling() const {
  return std::clamp(2 * spilled_chunks_ * sizeof(ChunkRef), memory_, most_memory);
}

void UnitSource::fill_run(Source& source, std::size_t memory) {
  source.has_more = source.input->fill(source.run, memory);
  note_memory();
}

void UnitSource::read_inputs() {
  fill_run(inner_, memory_ / 2);
  if (!inner_.has_more) {
    in_core([&] { sweep_.set_inner(seal_and_list(inner_.run)); });
    if (inner_.run.chunks().empty() && !IS_OUTER_JOIN(type_)) outer_.has_more = false;
    return;
  }
  spill_run(inner_);
  spill_inputs();
  merge_inner();
  in_core([&] { inner_.spill.discard(); });
  plan_spilled_units();
}

void UnitSource::read_outer_run() {
  const std::size_t free = memory_ - std::min(inner_.run.bytes(), memory_ / 2);
  in_core([&] { outer_.run.clear(); });
  fill_run(outer_, free / 2);
  in_core([&] { sweep_.set_outer(seal_and_list(outer_.run), {.index_bytes = free / 2}); });
  next_unit_ = 0;
}

// A process that comes late finds some of this already done by the others.
void UnitSource::pool_inputs() {
  Barrier* const barrier = &shared_->phase;
  if (BarrierAttach(barrier) == SharedJoin::spilling_phase) {
    spill_inputs();
    pg_atomic_fetch_add_u64(&shared_->spilled_chunks, static_cast<int64>(spilled_chunks_));
    BarrierArriveAndWait(barrier, PG_WAIT_EXTENSION);
  }
  // Processes share batches and units by number, so their limits on memory must agree.
  spilled_chunks_ = pg_atomic_read_u64(&shared_->spilled_chunks);
  if (BarrierPhase(barrier) == SharedJoin::merging_phase) {
    merge_inner();
    BarrierArriveAndWait(barrier, PG_WAIT_EXTENSION);
  }
  BarrierDetach(barrier);
  outer_.has_more = false;
  in_core([&] { inner_.spill.discard(); });
  plan_spilled_units();
}

void UnitSource::spill_inputs() {
  for (Source* source : {&inner_, &outer_}) {
    while (source->has_more) {
      // A run may be all of one class, and must then fit beside a resident chunk and its index.
      // Runs grow with the lists, which therefore grow only with the square root of the input.
      const std::size_t enough = std::max(spilled_run_bytes, spilled_chunks_ * sizeof(ChunkRef));
      fill_run(*source, std::min(memory_for_spilling() / 3, enough));
      spill_run(*source);
    }
    in_core([&] { source->spill.publish(); });
  }
}

void UnitSource::spill_run(Source& source) {
  statistics_.spilled_batches += !source.run.chunks().empty();
  spilled_chunks_ += source.run.chunks().size();
  in_core([&] {
    for (auto& [row_class, chunk] : source.run.chunks()) source.spill.write(chunk);
    source.run.clear();
  });
}

void UnitSource::merge_inner() {
  in_core([&] {
    inner_.spill.collect();
    const std::span<const ChunkRef> chunks = inner_.spill.chunks();
    const Vector<Batch> batches =
        cut_into_batches(chunks, memory_for_spilling() / 4, groups_in(chunks) / processes());
    Chunk merged;
    Chunk scratch;
    for (std::size_t number = 0;; ++number) {
      if (shared_ != nullptr) number = pg_atomic_fetch_add_u32(&shared_->next_batch, 1);
      if (number >= batches.size()) break;
      merge(batches[number], inner_.spill, merged, scratch);
      merged_inner_.write(merged);
    }
    merged_inner_.publish();
  });
}

void UnitSource::plan_spilled_units() {
  in_core([&] {
    outer_.spill.collect();
    merged_inner_.collect();
    const std::size_t memory = memory_for_spilling();
    sweep_.set_inner(std::move(merged_inner_.chunks()));
    sweep_.set_outer(std::move(outer_.spill.chunks()), {.resident_bytes = memory * 5 / 16,
                                                        .index_bytes = memory * 3 / 8,
                                                        .processes = processes(),
                                                        .share_outer_rows = type_ == JOIN_INNER});
  });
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
  statistics.spilled_bytes =
      outer_.spill.bytes_written() + inner_.spill.bytes_written() + merged_inner_.bytes_written();
  return statistics;
}

void UnitSource::close() {
  in_core([&] {
    for (Spill* spill : {&outer_.spill, &inner_.spill, &merged_inner_}) spill->close();
  });
}

}  // namespace editdist
