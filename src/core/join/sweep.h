// The join of two sets of chunks, in memory or not, within a memory limit.
//
// The work falls into independent *units*. A unit makes some outer chunks of one class resident,
// indexes them, and probes with every inner chunk whose class can match. When a unit ends, its
// outer rows have met all their partners.
#pragma once

#include <cstdint>
#include <span>

#include "core/join/chunk_list.h"
#include "core/join/condition.h"
#include "core/join/strategy.h"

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
  Sweep(Condition& condition, StrategySet& strategies, ChunkReader* outer = nullptr,
        ChunkReader* inner = nullptr)
      : condition_(&condition),
        strategies_(&strategies),
        outer_reader_(outer),
        inner_reader_(inner) {}

  // Both lists are sorted by class. Spilled inner chunks are sealed, and spilled outer ones are
  // not. The units depend only on the arguments, so that processes can divide them by number.
  void set_inner(Vector<ChunkRef> inner);
  void set_outer(Vector<ChunkRef> outer, const Limits& limits);
  std::size_t units() const { return units_.size(); }

  void start_unit(std::size_t number);
  // The next matches of the unit, valid until the next call. Empty when the unit is done.
  std::span<const Match> next_matches();

  // The chunks that the matches refer to, and whether their test is exact. A probe may lack
  // its records unless it has a match.
  Chunk& resident() const { return *resident_; }
  Chunk& probes() const { return *probes_; }
  bool exact() const { return partners_[next_partner_ - 1].pairing.exact; }

  // Says that no more matches are wanted for a resident group.
  void retire(Group group) { retired_.add(group); }

  const MatchCounts& counts() const { return counts_; }

 private:
  struct Unit {
    Batch chunks;
    // The unit takes this slice of each inner chunk.
    int slice;
    int slices;
  };
  struct Partner {
    Pairing pairing;
    const ChunkRef* chunk;
  };

  void load_resident();
  void find_partners();
  bool start_next_partner();
  void start_next_test();
  std::span<const Match> read_records_of(std::span<const Match> matches);

  Condition* condition_;
  StrategySet* strategies_;
  ChunkReader* outer_reader_;
  ChunkReader* inner_reader_;
  Limits limits_;
  Vector<ChunkRef> outer_;
  Vector<ChunkRef> inner_;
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
  std::span<Word> records_read_;  // The part of loaded_'s records that was read last.
  Buffer<Match> sorted_;

  // Partners with the same test are adjacent and share an index. If that needs several passes,
  // each goes over all of them.
  Vector<Partner> partners_;
  std::size_t test_begin_ = 0;
  std::size_t test_end_ = 0;
  std::size_t next_partner_ = 0;
  Strategy* strategy_ = nullptr;
  Group groups_per_pass_ = 0;
  Group pass_end_ = 0;
  bool is_probing_ = false;
  RetiredGroups retired_;
  MatchCounts counts_;
};

}  // namespace editdist
