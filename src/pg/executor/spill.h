// Temporary files of chunks: one for a lone process, or one for each process of a parallel join.
//
// All writing comes before all reading.
#pragma once

#include "core/join/sweep.h"
#include "pg/executor/shared.h"

extern "C" {
#include "storage/buffile.h"
}

namespace editdist {

class Spill final : public ChunkReader {
 public:
  // These are for use inside run_core().
  void create();
  void create_shared(SharedJoin* shared);
  void write(Chunk& chunk, ChunkRef& ref);
  void read(const ChunkRef& ref, Chunk& chunk) override;
  // Opens every published file and appends its lists of chunks.
  void open_shared(SharedJoin* shared, Vector<ChunkRef>& outer, Vector<ChunkRef>& inner);

  // These are for use outside it. The first hands the file, with its lists of chunks, to the
  // other processes.
  void publish(std::span<const ChunkRef> outer, std::span<const ChunkRef> inner);
  void close();

  std::int64_t bytes_written() const { return bytes_written_; }

 private:
  SharedJoin* shared_ = nullptr;
  int own_number_ = 0;
  BufFile* own_ = nullptr;
  Vector<BufFile*> files_;  // By number; only in a parallel join.
  std::int64_t bytes_written_ = 0;
};

}  // namespace editdist
