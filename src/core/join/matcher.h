// Finds the pairs within a bound between one indexed chunk and any number of probing chunks.
//
// A probe's keys select buckets, signatures reject most of their entries, a stamp drops the groups
// that the probe has met before, and the verifier decides on the rest. Each step waits for memory,
// so it is taken for several probes at once.
#pragma once

#include <cstdint>
#include <span>

#include "core/join/chunk.h"
#include "core/join/segment_index.h"
#include "core/join/segments.h"
#include "core/join/verifier.h"

namespace editdist {

struct Match {
  Group indexed;
  Group probe;
};

// All count pairs of distinct values, not of rows.
struct MatchCounts {
  std::int64_t candidates = 0;  // Index entries whose signature was tested.
  std::int64_t verified = 0;
  std::int64_t matches = 0;
};

class Matcher {
 public:
  explicit Matcher(const Encoding& encoding) : verifier_(encoding) {}

  // The chunks are sealed, and must stay in place while they are in use.
  void set_chunk(const Chunk& chunk);

  // Indexes the groups first .. last - 1 of the chunk.
  void index(const Segmentation& segmentation, Group first, Group last);

  // Starts to probe with the groups first .. last - 1 of a chunk whose length is within the bound.
  void probe(const Chunk& probes, Group first, Group last);

  // The next matches, valid until the next call. Empty when the probes are done.
  std::span<const Match> next_matches();

  // Says that no more matches are wanted for a group of the indexed chunk.
  void retire(Group group);
  bool is_retired(Group group) const { return stamps_[group] == retired_stamp; }
  std::size_t retired() const { return retired_; }
  bool all_retired() const { return retired_ == stamps_.size(); }

  void release_memory();
  std::size_t bytes() const;
  const MatchCounts& counts() const { return counts_; }

 private:
  static constexpr std::uint32_t retired_stamp = UINT32_MAX;

  void build_index();
  void look_up_batch();
  void gather(Group probe, std::span<const Lookup> lookups);
  void verify_gathered();
  void advance_stamp();

  const Chunk* chunk_ = nullptr;
  Segmentation segmentation_;
  Group first_indexed_ = 0;
  Group last_indexed_ = 0;
  SegmentIndex index_;
  std::size_t indexed_ = 0;
  std::size_t retired_ = 0;
  std::size_t retired_before_index_ = 0;

  // For each group, the stamp of the latest probe that met it.
  Buffer<std::uint32_t> stamps_;
  std::uint32_t stamp_ = 0;
  Group stamped_probe_ = 0;  // Whose stamp that is; last_probe_ for none.

  const Chunk* probes_ = nullptr;
  Group next_probe_ = 0;
  Group last_probe_ = 0;
  Length planned_length_ = -1;
  KeyMaker key_maker_;
  int signature_limit_ = 0;

  Buffer<std::uint64_t> keys_;
  Buffer<Lookup> lookups_;
  std::span<const Lookup> pending_;  // Those of next_probe_ and the probes after it.
  // The candidates of several probes, end to end: entries of the index, and then their groups.
  struct Share {
    Group probe;
    std::uint32_t end;
  };
  Buffer<std::uint32_t> candidates_;
  Buffer<Share> shares_;
  Buffer<Match> matches_;
  Verifier verifier_;
  MatchCounts counts_;
  Pacer pacer_;
};

}  // namespace editdist
