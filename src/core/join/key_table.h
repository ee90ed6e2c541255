// The outer chunks that have each key of a partition. A counting sort by bucket, because a table
// with open addressing would crowd around the keys that many chunks have.
#pragma once

#include <span>

#include "core/append.h"
#include "core/hash.h"
#include "core/join/streams.h"

namespace editdist {

class KeyTable {
 public:
  static constexpr std::size_t bytes_per_key = 2 * sizeof(Item) + 2 * sizeof(std::uint32_t);

  void build(StreamReader& reader, std::size_t partition) {
    unsorted_.clear();
    unsorted_.reserve(reader.items_in(partition));
    reader.read(partition, [&](std::span<const Item> items) { append(unsorted_, items); });
    buckets_ = 2 * unsorted_.size() + 1;
    // starts_[b] holds the size of bucket b, then its end, then its start.
    starts_.assign(buckets_ + 1, 0);
    for (const Item item : unsorted_) ++starts_[bucket(item.key)];
    std::uint32_t end = 0;
    for (std::uint32_t& size : starts_) size = end += size;
    resize_empty(sorted_, unsorted_.size());
    for (const Item item : unsorted_) sorted_[--starts_[bucket(item.key)]] = item;
  }

  // Holds every item with that key.
  std::span<const Item> near(std::uint32_t key) const {
    const std::uint32_t* start = &starts_[bucket(key)];
    return {sorted_.data() + start[0], sorted_.data() + start[1]};
  }

 private:
  std::uint32_t bucket(std::uint32_t key) const {
    return hash_slot(std::uint64_t{key} << 32, buckets_);
  }

  std::uint32_t buckets_ = 0;
  Buffer<std::uint32_t> starts_;
  Buffer<Item> unsorted_;
  Buffer<Item> sorted_;
};

}  // namespace editdist
