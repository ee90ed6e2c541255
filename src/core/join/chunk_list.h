// Lists of chunks that may be in temporary files, and their merging.
//
// A chunk is spilled unsealed, with the rows of one run. Merging brings together the rows of one
// value from all runs and processes, so that each pair of values is verified once.
#pragma once

#include <cstdint>
#include <span>

#include "core/join/chunk.h"

namespace editdist {

struct ChunkRef {
  RowClass row_class;
  ChunkSize size;
  Chunk* in_memory = nullptr;  // Always sealed.
  // Where a ChunkReader finds it otherwise.
  std::int32_t file = 0;
  std::int32_t file_part = 0;
  std::int64_t offset = 0;
};

inline ChunkRef ref_to(Chunk& sealed) { return {sealed.row_class(), sealed.size(), &sealed}; }

// The records can be read in parts, since those of a probe are needed only if it has a match.
class ChunkReader {
 public:
  virtual void read_values(const ChunkRef& ref, Chunk& chunk) = 0;
  virtual void read_records(const ChunkRef& ref, std::size_t first_word, std::span<Word> words) = 0;

 protected:
  ~ChunkReader() = default;
};

// Chunks of one class, which are to become one.
using Batch = std::span<const ChunkRef>;

double groups_in(std::span<const ChunkRef> chunks);

// The order is the same in every process that has the same list.
void sort_by_class(std::span<ChunkRef> chunks);

// Cuts a sorted list into batches, largest first. Only a batch of one chunk may pass the limits.
Vector<Batch> cut_into_batches(std::span<const ChunkRef> sorted, std::size_t most_bytes,
                               double most_groups);

// Makes one sealed chunk of a spilled batch. Both chunks come to hold about that much memory.
void merge(Batch batch, ChunkReader& reader, Chunk& merged, Chunk& scratch);

}  // namespace editdist
