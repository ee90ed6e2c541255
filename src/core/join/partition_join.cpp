#include "core/join/partition_join.h"

#include <algorithm>
#include <cassert>

namespace editdist {
namespace {

// Shares of the memory.
constexpr std::size_t memory_per_outer_byte = 8;
constexpr std::size_t memory_per_inner_byte = 32;
constexpr double index_share = 0.4;

// Beside its string: a start, a block and a number.
constexpr std::size_t bytes_per_entry = 16;

// Probes wait until they have this many bytes, which leaves the cache to the index.
constexpr std::size_t most_inner_bytes = std::size_t{64} << 10;

}  // namespace

void EntryFormat::write(StreamWriter& writer, std::size_t stream, Item head, Bytes narrow) const {
  assert(narrow.size() < (width_ - 1) * sizeof(Item));
  const std::span<Item> entry = writer.extend(stream, width_);
  entry.front() = head;
  std::ranges::fill(entry.subspan(1), Item{0, 0});
  auto* const bytes = reinterpret_cast<std::uint8_t*>(&entry[1]);
  bytes[0] = narrow.size();
  std::ranges::copy(narrow, bytes + 1);
}

Bytes EntryFormat::string_of(const Item* entry) {
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(entry + 1);
  return {bytes + 1, bytes[0]};
}

void PartitionJoin::Batch::add(Item head, Bytes narrow) {
  chunk.add({narrow, {}, head.key}, {});
  numbers.push_back(head.value);
}

void PartitionJoin::Batch::clear() {
  chunk.reset(chunk.row_class(), {});
  numbers.clear();
}

PartitionJoin::PartitionJoin(StrategySet& strategies, const PairTest& test, Length length,
                             std::size_t memory)
    : strategies_(&strategies), test_(test), memory_(memory), outer_{Chunk({0, length, 0}), {}} {}

Group PartitionJoin::capacity(Length length, std::size_t memory) {
  return memory / memory_per_outer_byte / (length + bytes_per_entry) + 1;
}

Choice PartitionJoin::plan(double probes) {
  outer_.chunk.pad();
  none_retired_.reset(size());
  Task task{&outer_.chunk, &none_retired_, &counts_, test_,
            static_cast<std::size_t>(index_share * static_cast<double>(memory_))};
  task.probes = probes;
  task.probe_bytes = probes * static_cast<double>(outer_.chunk.length());
  return choose_strategy(*strategies_, task);
}

double PartitionJoin::estimate(double probes) {
  const double time = plan(probes).estimate.nanoseconds;
  outer_.clear();
  return time;
}

void PartitionJoin::probe(Strategy& strategy, const Sink& sink) {
  for (Batch& batch : inner_) {
    if (batch.numbers.empty()) continue;
    batch.chunk.pad();
    strategy.probe(batch.chunk, 0, batch.chunk.groups());
    for (std::span<const Match> matches; !(matches = strategy.next_matches()).empty();) {
      for (const Match match : matches) {
        sink(outer_.numbers[match.indexed], batch.numbers[match.probe]);
      }
    }
    batch.clear();
  }
}

void PartitionJoin::join_round(StreamReader& inner, std::size_t partition,
                               const EntryFormat& format, const Sink& sink) {
  const std::uint64_t probes = inner.items_in(partition) / format.width();
  const Choice choice = plan(static_cast<double>(probes));
  const std::size_t most_bytes = std::min(memory_ / memory_per_inner_byte, most_inner_bytes);
  for (Group first = 0, last = 0; first < size(); first = last) {
    last += std::min(choice.estimate.groups_per_pass, size() - first);
    choice.strategy->index(first, last);
    std::size_t bytes = 0;
    inner.read(partition, [&](std::span<const Item> items) {
      for (std::size_t at = 0; at < items.size(); at += format.width()) {
        const Bytes narrow = EntryFormat::string_of(&items[at]);
        while (inner_.size() <= narrow.size()) {
          inner_.push_back({Chunk({0, std::ssize(inner_), 0}), {}});
        }
        inner_[narrow.size()].add(items[at], narrow);
        bytes += narrow.size() + bytes_per_entry;
      }
      if (bytes < most_bytes) return;
      probe(*choice.strategy, sink);
      bytes = 0;
    });
    probe(*choice.strategy, sink);
  }
  choice.strategy->release_memory();
  outer_.clear();
}

void PartitionJoin::join(StreamReader& outer, StreamReader& inner, std::size_t partition,
                         const EntryFormat& format, const Sink& sink) {
  if (inner.items_in(partition) == 0) return;
  const Group full = capacity(outer_.chunk.length(), memory_);
  outer.read(partition, [&](std::span<const Item> items) {
    for (std::size_t at = 0; at < items.size(); at += format.width()) {
      add_outer(items[at], EntryFormat::string_of(&items[at]));
      if (size() == full) join_round(inner, partition, format, sink);
    }
  });
  if (size() > 0) join_round(inner, partition, format, sink);
}

}  // namespace editdist
