// The join of two sets of chunks, in memory or not, within a memory limit.
//
// The work falls into independent *units*. A unit makes some outer chunks of one class resident,
// indexes them, and probes with every inner chunk whose class can match. When a unit ends, its
// outer rows have met all their partners.
#pragma once

#include <cstdint>
#include <span>

#include "core/join/chunk_list.h"
#include "core/join/matcher.h"
#include "core/join/tuning.h"

namespace editdist {

class Sweep {
 public:
  struct Limits {
    std::size_t resident_bytes = 0;  // For merging spilled outer chunks.
    std::size_t index_bytes = 0;
    // Make enough units to keep this many processes busy.
    int processes = 1;
    // May several units share the partners of an outer row? Not if the caller needs to know that
    // a row has none.
    bool share_outer_rows = false;
    // For a caller that joins a set with itself, and needs a pair in only one direction.
    bool skip_shorter_partners = false;
  };

  // An input whose chunks are in memory needs no reader.
  explicit Sweep(const Encoding& encoding, ChunkReader* outer = nullptr,
                 ChunkReader* inner = nullptr)
      : outer_reader_(outer), inner_reader_(inner), matcher_(encoding) {}

  // Both lists are sorted by class. Spilled inner chunks are sealed, and spilled outer ones are
  // not. The units depend only on the arguments, so that processes can divide them by number.
  void set_inner(Vector<ChunkRef> inner);
  void set_outer(Vector<ChunkRef> outer, const Limits& limits);
  std::size_t units() const { return units_.size(); }

  void start_unit(std::size_t number);
  // The next matches of the unit, valid until the next call. Empty when the unit is done.
  std::span<const Match> next_matches();

  // The chunks that the matches refer to, and whether their thresholds are exact. A probe may lack
  // its records unless it has a match.
  Chunk& resident() const { return *resident_; }
  Chunk& probes() const { return *probes_; }
  bool exact() const { return partners_[next_partner_ - 1].bound.exact; }

  // Says that no more matches are wanted for a resident group.
  void retire(Group group) { matcher_.retire(group); }

  const MatchCounts& counts() const { return matcher_.counts(); }

 private:
  struct Unit {
    Batch chunks;
    // The unit takes this slice of each inner chunk.
    int slice;
    int slices;
  };
  struct Partner {
    PairBound bound;
    const ChunkRef* chunk;
  };

  void load_resident();
  void find_partners();
  bool start_next_partner();
  void start_next_bound();
  void read_records_of(std::span<const Match> matches);

  ChunkReader* outer_reader_;
  ChunkReader* inner_reader_;
  Limits limits_;
  Vector<ChunkRef> outer_;
  Vector<ChunkRef> inner_;
  Vector<Threshold> loosest_inner_;
  Vector<Unit> units_;

  // Over the units so far.
  double groups_started_ = 0;
  double groups_retired_ = 0;
  double live_share_ = 1;

  Unit unit_{};
  Chunk* resident_ = nullptr;
  Chunk* probes_ = nullptr;
  Chunk merged_;
  Chunk loaded_;
  std::size_t records_read_ = 0;  // No word of loaded_'s records from here on has been read.

  // Partners with the same bound are adjacent and share an index. If that needs several passes,
  // each goes over all of them.
  Vector<Partner> partners_;
  std::size_t bound_begin_ = 0;
  std::size_t bound_end_ = 0;
  std::size_t next_partner_ = 0;
  Tuning tuning_;
  Group pass_end_ = 0;
  Matcher matcher_;
};

}  // namespace editdist
