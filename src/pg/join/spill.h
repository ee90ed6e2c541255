// A list of chunks in temporary files: one file for each process that has written any.
//
// A chunk is its records, then its values. All writing comes before all reading.
#pragma once

#include "core/join/chunk_list.h"
#include "pg/join/shared.h"

extern "C" {
#include "storage/buffile.h"
}

namespace editdist {

// Its methods are for use inside run_core().
class Spill final : public ChunkReader {
 public:
  // `shared` is null unless processes pool their chunks.
  Spill(SpillKind kind, SharedJoin* shared) : kind_(kind), shared_(shared) {}

  void write(Chunk& chunk);
  // Ends this process's writing.
  void publish();
  // Once every process has published, makes chunks() the sorted list of them all.
  void collect();
  void read_values(const ChunkRef& ref, Chunk& chunk) override;
  void read_records(const ChunkRef& ref, std::size_t first_word, std::span<Word> words) override;

  // Once no process will read again, frees the memory and the disk.
  void discard();
  // Closes the files. The server deletes shared ones with their segment.
  void close();

  Vector<ChunkRef>& chunks() { return chunks_; }
  std::int64_t bytes_written() const { return bytes_written_; }

 private:
  static constexpr int no_file = -1;

  void create();
  BufFile* seek(const ChunkRef& ref, std::size_t word);

  SpillKind kind_;
  SharedJoin* shared_;
  int own_number_ = no_file;
  BufFile* own_ = nullptr;
  Vector<BufFile*> files_;  // By number; only in a parallel join.
  Vector<ChunkRef> chunks_;
  std::int64_t bytes_written_ = 0;
};

}  // namespace editdist
