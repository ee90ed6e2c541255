#include "core/join/run.h"

namespace editdist {

Chunk& Run::chunk_for(const RowClass& row_class) {
  Chunk*& recent = recent_[row_class.length % recent_.size()];
  if (recent == nullptr || recent->row_class() != row_class) {
    const auto [entry, is_new] = chunks_.try_emplace(row_class, row_class);
    recent = &entry->second;
    if (is_new) bytes_ += recent->bytes();
  }
  return *recent;
}

void Run::add(Bytes text, std::uint64_t block, const Threshold& threshold,
              std::span<const Word> record) {
  const Value value = narrowed(text, block, *encoding_, scratch_);
  Chunk& chunk = chunk_for({std::ssize(value.narrow), threshold});
  bytes_ -= chunk.bytes();
  chunk.add(value, record);
  bytes_ += chunk.bytes();
}

void Run::seal() {
  release(scratch_);
  bytes_ = 0;
  for (auto& [row_class, chunk] : chunks_) {
    host::poll();
    chunk.seal();
    bytes_ += chunk.bytes();
  }
}

void Run::clear() {
  chunks_.clear();
  recent_.fill(nullptr);
  bytes_ = 0;
}

}  // namespace editdist
