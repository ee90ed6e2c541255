#include "core/shard/grid.h"

#include <algorithm>
#include <cmath>

#include "core/host.h"

namespace editdist {
namespace {

// Maps 32 bits evenly onto 0 .. size - 1.
std::int64_t scale(std::uint32_t bits, std::int64_t size) { return (bits * size) >> 32; }

}  // namespace

// FNV-1a, then the finaliser of SplitMix64, which makes the two halves independent.
std::uint64_t stable_hash(Bytes value) {
  Pacer pacer;
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const std::uint8_t byte : value) {
    hash = (hash ^ byte) * 0x100000001b3;
    pacer.advance(1);
  }
  hash = (hash ^ (hash >> 30)) * 0xbf58476d1ce4e5b9;
  hash = (hash ^ (hash >> 27)) * 0x94d049bb133111eb;
  return hash ^ (hash >> 31);
}

// The root of a 31-bit integer is at least 10^-6 from any half, so every machine rounds it alike.
ShardGrid::ShardGrid(Shard shards) : shards_(shards), strips_(std::llround(std::sqrt(shards))) {}

std::int32_t ShardGrid::max_copies() const {
  const std::int64_t widest = (shards_ + strips_ - 1) / strips_;
  return static_cast<std::int32_t>(std::max(widest, strips_));
}

std::span<Shard> ShardGrid::left_shards(std::uint64_t hash, std::span<Shard> room) const {
  // Choosing a shard, and then the strip around it, weighs each strip by its width.
  const std::int64_t chosen = 1 + scale(static_cast<std::uint32_t>(hash >> 32), shards_);
  const std::int64_t strip = (chosen * strips_ - 1) / shards_;
  const std::int64_t before = shards_before(strip);
  const std::span<Shard> shards = room.first(shards_before(strip + 1) - before);
  std::generate(shards.begin(), shards.end(),
                [last = static_cast<Shard>(before)]() mutable { return ++last; });
  return shards;
}

std::span<Shard> ShardGrid::right_shards(std::uint64_t hash, std::span<Shard> room) const {
  // The other half of the hash, or the pairs of equal values would all fall on the diagonal.
  const auto bits = static_cast<std::uint32_t>(hash);
  for (std::int64_t strip = 0; strip < strips_; ++strip) {
    const std::int64_t before = shards_before(strip);
    room[strip] = static_cast<Shard>(before + 1 + scale(bits, shards_before(strip + 1) - before));
  }
  return room.first(strips_);
}

}  // namespace editdist
