#include "core/join/router.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/append.h"
#include "core/hash.h"
#include "core/join/key_reader.h"
#include "core/join/streams.h"

namespace editdist {
namespace {

// So that the table of a partition stays in the cache. Set by four million UUIDs in 4 MB.
constexpr double good_keys_per_partition = 32768;

// Stands for all outer chunks, in the route of a key that many of them have.
constexpr std::uint32_t everywhere = UINT32_MAX;

// The outer chunks that have each key of a partition. A counting sort by bucket, because a table
// with open addressing would crowd around the keys that many chunks have.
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

struct StoredPart {
  std::uint32_t outer;
  std::uint32_t partner;
  StoredChunk chunk;  // Without groups, it stands for the whole partner.
};

class Router {
 public:
  Router(const Meeting& meeting, const RoutingPlan& plan, Team& team, std::size_t memory);
  void run(Vector<Routes::Part>& parts);

 private:
  // Numbers of inner values.
  struct Range {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    bool contains(std::uint32_t value) const { return value - first < count; }
  };

  template <class Job>
  StreamReader write_streams(std::size_t streams, std::size_t jobs, Job job);
  void add_outer_keys(std::uint32_t outer, StreamWriter& writer);
  void add_inner_keys(std::size_t partner, StreamWriter& writer);
  void add_routes(std::span<const Item> inner_keys, const KeyTable& table, StreamWriter& writer);
  void write_parts(std::uint32_t partner, StreamReader& routes, Vector<StoredPart>& parts);

  const Meeting& meeting_;
  RoutingKeys& keys_;
  Team& team_;
  std::size_t memory_;
  std::uint32_t partitions_;
  Vector<std::uint32_t> first_values_;  // Of each partner, and then the end.
  Vector<Range> not_routed_;  // For each outer chunk: itself, and the chunks that mirror it.
  Pacer pacer_;
};

Router::Router(const Meeting& meeting, const RoutingPlan& plan, Team& team, std::size_t memory)
    : meeting_(meeting),
      keys_(*plan.keys),
      team_(team),
      memory_(memory),
      first_values_(1, 0),
      not_routed_(meeting.outer.size()) {
  const double fitting = std::max(static_cast<double>(memory) / 2 / KeyTable::bytes_per_key, 1.0);
  const double quick = std::min(plan.outer_keys / good_keys_per_partition,
                                static_cast<double>(StreamWriter::most_streams(memory / 2)));
  partitions_ = static_cast<std::uint32_t>(std::max(plan.outer_keys / fitting, quick)) + 1;

  for (const Partner& partner : meeting.partners) {
    first_values_.push_back(first_values_.back() + partner.chunk->size.groups);
  }
  if (meeting.lists->symmetry() == Symmetry::none) return;
  // The chunks of one class are side by side in the list, and so are their values.
  std::uint32_t class_end = 0;
  for (std::size_t at = meeting.partners.size(); at-- > 0;) {
    const Partner& partner = meeting.partners[at];
    const std::size_t outer = partner.number - meeting.first_outer;
    if (outer >= meeting.outer.size()) continue;
    class_end = std::max(class_end, first_values_[at + 1]);
    const std::uint32_t end = partner.is_mirrored ? class_end : first_values_[at + 1];
    not_routed_[outer] = {first_values_[at], end - first_values_[at]};
  }
}

// A step in which the processes share some jobs, which write to streams.
template <class Job>
StreamReader Router::write_streams(std::size_t streams, std::size_t jobs, Job job) {
  return {team_.scratch(), take_step<StreamEnd>(team_, [&](Vector<StreamEnd>& ends) {
            StreamWriter writer(team_.scratch(), streams, memory_ / 2);
            for (std::size_t number; (number = team_.claim()) < jobs;) job(number, writer);
            writer.finish(ends);
          })};
}

void Router::add_outer_keys(std::uint32_t outer, StreamWriter& writer) {
  // A key that many values have would overfill its partition, and once for a chunk is enough.
  constexpr std::size_t remembered = 1024;
  Buffer<std::uint64_t> recent(remembered);
  for (std::size_t slot = 0; slot < remembered; ++slot) recent[slot] = slot + 1;  // Not its key.

  KeyReader reader(team_.store(), meeting_.outer[outer], keys_, Role::indexed, memory_);
  while (reader.next()) {
    for (const std::uint64_t key : reader.keys()) {
      if (std::exchange(recent[key % remembered], key) == key) continue;
      writer.add(hash_slot(key, partitions_), {static_cast<std::uint32_t>(key), outer});
    }
  }
}

void Router::add_inner_keys(std::size_t partner, StreamWriter& writer) {
  KeyReader reader(team_.store(), *meeting_.partners[partner].chunk, keys_, Role::probe, memory_);
  while (reader.next()) {
    for (Group group = reader.first(); group < reader.last(); ++group) {
      const std::uint32_t value = first_values_[partner] + group;
      for (const std::uint64_t key : reader.keys_of(group)) {
        writer.add(hash_slot(key, partitions_), {static_cast<std::uint32_t>(key), value});
      }
    }
  }
}

void Router::add_routes(std::span<const Item> inner_keys, const KeyTable& table,
                        StreamWriter& writer) {
  // Longer than the bucket of a rare key is by chance.
  constexpr double least_crowd = 16;
  const auto crowd = static_cast<std::size_t>(
      std::max(static_cast<double>(meeting_.outer.size()) * greatest_routed_share, least_crowd));

  for (const auto [key, value] : inner_keys) {
    const auto add_route = [&, value = value](std::uint32_t outer) {
      const std::size_t partner =
          std::ranges::upper_bound(first_values_, value) - first_values_.begin() - 1;
      writer.add(partner, {outer, value - first_values_[partner]});
    };
    const std::span<const Item> near = table.near(key);
    pacer_.advance(4 + std::ssize(near));
    if (near.size() > crowd &&
        static_cast<std::size_t>(std::ranges::count(near, key, &Item::key)) > crowd) {
      add_route(everywhere);
      continue;
    }
    for (const Item item : near) {
      if ((item.key == key) & !not_routed_[item.value].contains(value)) add_route(item.value);
    }
  }
}

void Router::write_parts(std::uint32_t partner, StreamReader& routes, Vector<StoredPart>& parts) {
  if (routes.items_in(partner) == 0) return;
  const ChunkRef& ref = *meeting_.partners[partner].chunk;
  ChunkReader reader;
  const Chunk& chunk = reader.read(team_.store(), ref);
  Chunk part;
  Buffer<Group> groups;

  // A bit for each value and each outer chunk of a band, which is as wide as memory allows.
  const std::size_t words = chunk.groups() / 64 + 1;
  const std::size_t band = std::clamp<std::size_t>(memory_ / 3 / (words * sizeof(std::uint64_t)), 1,
                                                   meeting_.outer.size());
  Buffer<std::uint64_t> bits;
  for (std::size_t first = 0; first < meeting_.outer.size(); first += band) {
    bits.assign((band + 1) * words, 0);
    routes.read(partner, [&](std::span<const Item> items) {
      for (const auto [outer, group] : items) {
        if (outer != everywhere && outer - first >= band) continue;
        const std::size_t row = outer == everywhere ? band : outer - first;
        bits[row * words + group / 64] |= std::uint64_t{1} << (group % 64);
      }
    });
    for (std::uint32_t outer = first; outer < std::min(first + band, meeting_.outer.size());
         ++outer) {
      if (not_routed_[outer].contains(first_values_[partner])) continue;
      groups.clear();
      for (std::size_t word = 0; word < words; ++word) {
        std::uint64_t set = bits[(outer - first) * words + word] | bits[band * words + word];
        for (; set != 0; set &= set - 1) groups.push_back(word * 64 + std::countr_zero(set));
      }
      pacer_.advance(static_cast<std::int64_t>(words + groups.size()));
      if (groups.empty()) continue;
      parts.push_back({outer, partner, {}});
      if (static_cast<double>(groups.size()) > greatest_routed_share * chunk.groups()) continue;
      part.select(chunk, groups);
      parts.back().chunk = write_chunk(team_.store(), part);
    }
  }
}

void Router::run(Vector<Routes::Part>& parts) {
  const std::size_t partners = meeting_.partners.size();
  StreamReader outer_keys = write_streams(
      partitions_, meeting_.outer.size(),
      [&](std::size_t outer, StreamWriter& writer) { add_outer_keys(outer, writer); });
  StreamReader inner_keys = write_streams(
      partitions_, partners,
      [&](std::size_t partner, StreamWriter& writer) { add_inner_keys(partner, writer); });

  KeyTable table;
  StreamReader routes =
      write_streams(partners, partitions_, [&](std::size_t partition, StreamWriter& writer) {
        table.build(outer_keys, partition);
        inner_keys.read(partition,
                        [&](std::span<const Item> items) { add_routes(items, table, writer); });
      });
  table = {};

  const Vector<StoredPart> stored = share_jobs<StoredPart>(
      team_, partners,
      [&](std::size_t partner, Vector<StoredPart>& own) { write_parts(partner, routes, own); });
  team_.scratch().clear();
  for (const StoredPart& part : stored) {
    const Partner& partner = meeting_.partners[part.partner];
    parts.push_back({static_cast<std::uint32_t>(meeting_.first_outer + part.outer), partner.number,
                     part.chunk.size.groups > 0 ? ref_to(part.chunk) : *partner.chunk});
  }
}

}  // namespace

void route(const Meeting& meeting, const RoutingPlan& plan, Team& team, std::size_t memory,
           Vector<Routes::Part>& parts) {
  Router(meeting, plan, team, memory).run(parts);
}

}  // namespace editdist
