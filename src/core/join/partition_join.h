// Joins one partition of a router that verifies (router.h), with the ordinary strategies.
//
// A partition is a stream of *entries*: a key, a number, and a narrowed string. The key becomes
// the string's block, so only entries with one key are compared. Narrowing loses no match.
#pragma once

#include <functional>
#include <span>

#include "core/join/choice.h"
#include "core/join/streams.h"

namespace editdist {

// Entries of one width, for strings up to a length.
class EntryFormat {
 public:
  // One byte holds a length. Longer strings have selective keys, and need no verifying.
  static constexpr Length longest_string = 247;

  explicit EntryFormat(Length longest) : width_(2 + longest / sizeof(Item)) {}

  std::size_t width() const { return width_; }  // In items.
  void write(StreamWriter& writer, std::size_t stream, Item head, Bytes narrow) const;
  static Bytes string_of(const Item* entry);

 private:
  std::size_t width_;
};

class PartitionJoin {
 public:
  // Takes the numbers of an outer and an inner entry that match.
  using Sink = std::function<void(std::uint32_t outer, std::uint32_t inner)>;

  // `length` is that of the outer strings. Takes about half of `memory`.
  PartitionJoin(StrategySet& strategies, const PairTest& test, Length length, std::size_t memory);

  // So many outer entries are indexed at once. A larger partition takes several rounds.
  static Group capacity(Length length, std::size_t memory);
  Group size() const { return outer_.numbers.size(); }
  void add_outer(Item head, Bytes narrow) { outer_.add(head, narrow); }
  // Nanoseconds for one round with the outer entries that were added, which it drops.
  double estimate(double probes);

  void join(StreamReader& outer, StreamReader& inner, std::size_t partition,
            const EntryFormat& format, const Sink& sink);

 private:
  // Entries of one length.
  struct Batch {
    void add(Item head, Bytes narrow);
    void clear();

    Chunk chunk;
    Buffer<std::uint32_t> numbers;
  };

  Choice plan(double probes);
  void join_round(StreamReader& inner, std::size_t partition, const EntryFormat& format,
                  const Sink& sink);
  void probe(Strategy& strategy, const Sink& sink);

  StrategySet* strategies_;
  PairTest test_;
  std::size_t memory_;
  Batch outer_;
  Vector<Batch> inner_;
  RetiredGroups none_retired_;
  MatchCounts counts_;
};

}  // namespace editdist
