// Takes one input of a join to the store, as sealed chunks that each fit in memory.
//
// Each run is written as it comes, in *pieces*: a piece has the rows of one class and one range of
// hashes. Merging then makes chunks of neighbouring pieces. That brings together the rows of one
// value from all runs and processes, so that each pair of values is verified once.
#pragma once

#include <span>

#include "core/join/chunk_list.h"
#include "core/join/run.h"
#include "core/join/team.h"

namespace editdist {

// Empties the run, and adds its pieces to the list.
void spill_run(Run& run, Store& store, Vector<StoredChunk>& pieces);

// The order is the same in every process that has the same list.
void sort_by_class(std::span<StoredChunk> chunks);

struct MergeLimits {
  // For a chunk. Only that of a single piece may pass them.
  std::size_t bytes = 0;
  double groups = 0;
};

// A step that merges the sorted pieces of all processes, from the team's scratch store into its
// lasting one. Takes about two and a half times the memory of a chunk. The result is sorted.
Vector<ChunkRef> merge_pieces(Team& team, std::span<const StoredChunk> pieces,
                              const MergeLimits& limits);

}  // namespace editdist
