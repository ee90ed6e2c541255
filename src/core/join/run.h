// As many rows of one input as memory holds, sorted into a chunk for each class.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <span>

#include "core/join/chunk.h"

namespace editdist {

class Run {
 public:
  using Chunks =
      std::map<RowClass, Chunk, std::less<>, Allocator<std::pair<const RowClass, Chunk>>>;

  explicit Run(const Encoding& encoding) : encoding_(&encoding) {}

  void add(Bytes text, std::uint64_t block, const Threshold& threshold,
           std::span<const Word> record);
  void seal();
  void clear();

  Chunks& chunks() { return chunks_; }
  std::size_t bytes() const { return bytes_; }

 private:
  Chunk& chunk_for(const RowClass& row_class);

  const Encoding* encoding_;
  Chunks chunks_;
  std::array<Chunk*, 64> recent_{};  // By length, to spare most rows the search of the map.
  Buffer<std::uint8_t> scratch_;
  std::size_t bytes_ = 0;
};

}  // namespace editdist
