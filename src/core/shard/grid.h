// Assigns the rows of a join to shards, so that each left row meets each right row on exactly one.
//
// The shards are laid out in about sqrt(shards) strips, whose widths differ by at most one. A left
// row goes to every shard of one strip, and a right row to one shard of every strip. This is the
// matrix of Okcan and Riedewald, "Processing theta-joins using MapReduce", with ragged strips so
// that any number of shards will do. A strip takes left rows in proportion to its width, so every
// shard gets the same share of all pairs.
//
// No pair is lost or repeated, because a right row is in the left row's strip exactly once. That
// holds whatever the hashes are, and so for any bound and metric. The hash only spreads the rows.
//
// Users store the assignment: nothing here may ever change its result.
#pragma once

#include <cstdint>
#include <span>

#include "core/text.h"

namespace editdist {

// Numbered from 1.
using Shard = std::int32_t;

// The same on every machine.
std::uint64_t stable_hash(Bytes value);

class ShardGrid {
 public:
  // There must be at least one shard.
  explicit ShardGrid(Shard shards);

  // No row is on more shards than this.
  std::int32_t max_copies() const;

  // Each fills the start of `room`, which holds max_copies(), and returns that part. It ascends.
  std::span<Shard> left_shards(std::uint64_t hash, std::span<Shard> room) const;
  std::span<Shard> right_shards(std::uint64_t hash, std::span<Shard> room) const;

 private:
  // The number of shards in all the strips before this one.
  std::int64_t shards_before(std::int64_t strip) const { return strip * shards_ / strips_; }

  std::int64_t shards_;
  std::int64_t strips_;
};

}  // namespace editdist
