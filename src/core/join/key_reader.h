// Reads a stored chunk a slice at a time, and makes the routing keys of its values.
#pragma once

#include <algorithm>
#include <span>

#include "core/join/chunk_list.h"
#include "core/join/strategy.h"

namespace editdist {

class KeyReader {
 public:
  // Takes a small share of `memory`.
  KeyReader(Store& store, const ChunkRef& ref, RoutingKeys& maker, Role role, std::size_t memory)
      : store_(&store), ref_(ref), maker_(&maker), count_(maker.prepare(role, ref.row_class)) {
    const std::size_t bytes = std::min(memory / 16, cached_bytes);
    const std::size_t fitting = bytes / sizeof(std::uint64_t) / (count_ + 1) + 1;
    slice_ = std::min<std::size_t>(groups_in_bytes(ref, bytes), fitting);
  }

  // Goes on to the next slice. Returns false if there is none.
  bool next() {
    if (last_ == ref_.size.groups) return false;
    host::poll();
    first_ = last_;
    last_ += std::min(slice_, ref_.size.groups - first_);
    resize_empty(keys_, (last_ - first_) * count_);
    maker_->make(reader_.read_values(*store_, ref_, first_, last_), keys_);
    return true;
  }

  Group first() const { return first_; }
  Group last() const { return last_; }
  Bytes narrow(Group group) { return reader_.chunk().value(group - first_).narrow; }
  std::size_t keys_per_value() const { return count_; }
  std::span<const std::uint64_t> keys() const { return keys_; }
  std::span<const std::uint64_t> keys_of(Group group) const {
    return keys().subspan((group - first_) * count_, count_);
  }

 private:
  static constexpr std::size_t cached_bytes = std::size_t{64} << 10;

  Store* store_;
  ChunkRef ref_;
  RoutingKeys* maker_;
  std::size_t count_;
  Group slice_ = 0;
  Group first_ = 0;
  Group last_ = 0;
  ChunkReader reader_;
  Buffer<std::uint64_t> keys_;
};

}  // namespace editdist
