// The segment filter: keys of which two strings within k must share at least one.
//
// It extends the multi-match-aware selection of Li, Deng, Wang and Feng, "PASS-JOIN: A
// Partition-based Method for Similarity Joins", from one intact segment to t of them.
//
// Cut the indexed string into k + t segments, anywhere, and charge each edit to one segment. Walk
// over the segments, counting one up for each and one down for each of its edits. The count ends
// at t or more and rises by at most one a step, so there are segments where it first reaches
// 1, 2, ... t. Those t segments are intact, and each *gap* around them has no more edits than it
// has segments. So the other string holds the same t segments, and each gap changes its length by
// at most the number of segments in it. An indexed string gets a key for every choice of t
// segments; a probe looks up every choice at every such combination of shifts.
//
// A transposition across a cut is charged to the later segment. It also spoils the last character
// of the earlier one, so under those metrics a segment before a gap leaves that character out.
#pragma once

#include <array>
#include <cstdint>

#include "core/join/chunk.h"
#include "core/metric.h"

namespace editdist {

struct Segmentation {
  static constexpr int max_intact = 3;

  Metric metric = Metric::levenshtein;
  Length k = 0;
  // t. With none, a string's only key is its block.
  int intact = 0;
  // The start of each of the k + t segments, none of them empty, and then the string's length.
  Vector<Length> cuts;
};

// The number of keys of an indexed string.
double keys_per_string(Length k, int intact);

// The number of keys of a probe, on average over the lengths that it can have.
double keys_per_probe(Length k, int intact, Metric metric);

// Computes the keys of strings of one length.
class KeyMaker {
 public:
  void plan_for_indexing(const Segmentation& segmentation);
  void plan_for_probing(const Segmentation& segmentation, Length probe_length);

  std::size_t count() const { return keys_.size(); }
  // Roughly, the time that make() takes.
  Length work() const { return std::ssize(keys_) + 2 * std::ssize(pieces_); }
  std::size_t bytes() const { return bytes_held(pieces_, keys_, hashes_); }

  // Writes count() keys for each of the groups first .. last - 1.
  void make(const Chunk& chunk, Group first, Group last, std::uint64_t* keys);

 private:
  class Planner;

  void make_batch(const Chunk& chunk, Group first, Group size, std::uint64_t* keys);

  // A segment at one shift.
  struct Piece {
    std::uint64_t seed;
    std::uint64_t mask;  // Of its first word.
    std::uint32_t start;
    std::uint32_t length;
  };
  // Numbers of pieces from 1, where 0 stands for none.
  using Key = std::array<std::uint32_t, Segmentation::max_intact>;

  Buffer<Piece> pieces_;
  Buffer<Key> keys_;
  // A row for the blocks of a batch of strings, one of zeros, and one for each piece.
  Group batch_ = 0;
  Buffer<std::uint64_t> hashes_;
};

}  // namespace editdist
