#include "core/join/route_planner.h"

#include <algorithm>
#include <bitset>
#include <cmath>

#include "core/hash.h"
#include "core/join/choice.h"
#include "core/join/key_reader.h"
#include "core/join/router.h"

namespace editdist {
namespace {

// Routing costs about as much as probing this many chunks, at the least.
constexpr std::size_t least_chunks = 4;

// Nanoseconds, fitted to self-joins of UUIDs: to take a key through a partition, to copy a value
// to a part, and to read a probe.
constexpr double key_time = 25;
constexpr double copy_time = 100;
constexpr double read_time = 15;

// Enough to tell whether the share of the values that a chunk needs is above a few percent.
constexpr std::size_t sampled_values = 256;
constexpr std::size_t most_sampled_keys = 8192;

// Under any test, only values of one block can match.
class BlockKeys final : public RoutingKeys {
 public:
  std::size_t prepare(Role /*role*/, const RowClass& /*row_class*/) override { return 1; }
  void make(const Chunk& chunk, std::span<std::uint64_t> keys) override {
    for (Group group = 0; group < chunk.groups(); ++group) {
      keys[group] = mix(chunk.block(group) + 1);
    }
  }
};

class RoutePlanner {
 public:
  RoutePlanner(const Meeting& meeting, Store& store, std::size_t memory, Routing routing)
      : meeting_(meeting), store_(store), memory_(memory), routing_(routing) {}

  // The plan has no keys if it is quicker not to route.
  RoutingPlan plan(StrategySet& strategies, BlockKeys& block_keys);

 private:
  std::size_t sampled() const { return meeting_.first_outer + meeting_.outer.size() - 1; }
  double outer_keys(RoutingKeys& keys) const;
  double inner_keys(RoutingKeys& keys) const;
  double needed_share(RoutingKeys& keys) const;
  bool is_best_so_far(RoutingKeys& keys);

  const Meeting& meeting_;
  Store& store_;
  std::size_t memory_;
  Routing routing_;
  double visits_ = 0;  // Of an inner value to an outer chunk, without routing.
  double plain_time_ = 0;
  double best_time_ = 0;
};

double RoutePlanner::outer_keys(RoutingKeys& keys) const {
  double groups = 0;
  for (const ChunkRef& ref : meeting_.outer) groups += ref.size.groups;
  return groups * static_cast<double>(keys.prepare(Role::indexed, meeting_.outer[0].row_class));
}

double RoutePlanner::inner_keys(RoutingKeys& keys) const {
  double total = 0;
  for (const Partner& partner : meeting_.partners) {
    const ChunkRef& ref = *partner.chunk;
    total += ref.size.groups * static_cast<double>(keys.prepare(Role::probe, ref.row_class));
  }
  return total;
}

// The share of the inner values that have a key in common with one outer chunk. They are sampled
// from a few partners, since equal values of the two sides are all in one.
double RoutePlanner::needed_share(RoutingKeys& keys) const {
  constexpr std::size_t sampled_partners = 8;
  Vector<std::pair<std::uint64_t, std::size_t>> sample;
  Vector<double> weights;
  std::bitset<8 * most_sampled_keys> seen;
  const std::size_t stride = meeting_.partners.size() / sampled_partners + 1;
  for (std::size_t at = 0; at < meeting_.partners.size(); at += stride) {
    const Partner& partner = meeting_.partners[at];
    if (meeting_.lists->is_itself(sampled(), partner)) continue;
    KeyReader reader(store_, *partner.chunk, keys, Role::probe, memory_);
    reader.next();
    const std::size_t most_values =
        std::min(sampled_values, most_sampled_keys / (reader.keys_per_value() + 1));
    const Group values = std::min<std::size_t>(reader.last(), most_values / sampled_partners + 1);
    for (Group group = 0; group < values; ++group) {
      for (const std::uint64_t key : reader.keys_of(group)) {
        sample.emplace_back(key, weights.size());
        seen[key % seen.size()] = true;
      }
      weights.push_back(static_cast<double>(partner.chunk->size.groups) / values);
    }
  }
  std::ranges::sort(sample);

  double total = 0;
  double needed = 0;
  for (const double weight : weights) total += weight;
  for (KeyReader reader(store_, meeting_.outer.back(), keys, Role::indexed, memory_);
       reader.next();) {
    for (const std::uint64_t key : reader.keys()) {
      if (!seen[key % seen.size()]) continue;
      auto at = std::ranges::lower_bound(sample, std::pair(key, std::size_t{0}));
      for (; at != sample.end() && at->first == key; ++at) {
        needed += std::exchange(weights[at->second], 0);
      }
    }
    if (needed > 2 * greatest_routed_share * total) return 1;
  }
  return total > 0 ? needed / total : 0;
}

bool RoutePlanner::is_best_so_far(RoutingKeys& keys) {
  if (routing_ == Routing::always) return true;
  double time = (outer_keys(keys) + inner_keys(keys)) * key_time;
  if (time >= best_time_) return false;
  const double share = needed_share(keys);
  time += share * (plain_time_ + visits_ * copy_time);
  if (time >= best_time_) return false;
  best_time_ = time;
  return true;
}

RoutingPlan RoutePlanner::plan(StrategySet& strategies, BlockKeys& block_keys) {
  const auto chunks = static_cast<double>(meeting_.outer.size());
  double values = 0;
  for (const Partner& partner : meeting_.partners) {
    const std::size_t own = partner.number - meeting_.first_outer;
    const bool is_outer =
        meeting_.lists->symmetry() != Symmetry::none && own < meeting_.outer.size();
    const double visitors =
        !is_outer ? chunks : chunks - 1 - (partner.is_mirrored ? static_cast<double>(own) : 0);
    values += partner.chunk->size.groups;
    visits_ += partner.chunk->size.groups * visitors;
  }
  if (values >= UINT32_MAX || visits_ == 0) return {};

  ChunkReader reader;
  const ChunkRef& ref = meeting_.outer.back();
  RetiredGroups retired;
  retired.reset(ref.size.groups);
  MatchCounts counts;
  Task task{
      &reader.read_values(store_, ref, 0, ref.size.groups), &retired, &counts, {}, memory_ / 2};
  set_probes(task, *meeting_.lists, sampled(), meeting_.partners, visits_ / chunks / values);
  best_time_ = plain_time_ =
      chunks * choose_strategy(strategies, task).estimate.nanoseconds + visits_ * read_time;

  Strategy* best = nullptr;
  int best_level = 0;
  const bool by_block = task.chunk->has_blocks() && is_best_so_far(block_keys);
  for (Strategy* strategy : strategies.strategies_for(task.test)) {
    for (int level = 1; RoutingKeys* keys = strategy->routing_keys(task, level); ++level) {
      if (!is_best_so_far(*keys)) continue;
      best = strategy;
      best_level = level;
    }
  }
  if (best == nullptr && !by_block) return {};
  RoutingKeys* keys = best != nullptr ? best->routing_keys(task, best_level) : &block_keys;
  return {keys, outer_keys(*keys)};
}

}  // namespace

Routes find_routes(const ChunkLists& lists, StrategySet& strategies, Team& team, std::size_t memory,
                   Routing routing) {
  Routes routes;
  BlockKeys block_keys;
  Vector<Partner> partners;
  const std::span<const ChunkRef> outer = lists.outer();
  for (auto first = outer.begin(), last = first; first != outer.end(); first = last) {
    last = std::ranges::upper_bound(first, outer.end(), first->row_class, {}, &ChunkRef::row_class);
    Meeting meeting{&lists, static_cast<std::size_t>(first - outer.begin()), {first, last}, {}};
    if (meeting.outer.size() < least_chunks && routing == Routing::if_quicker) continue;

    lists.find_partners(meeting.first_outer + meeting.outer.size() - 1, partners);
    std::ranges::sort(partners, {}, [](const Partner& partner) {
      return std::pair(partner.pairing.test, partner.number);
    });
    for (std::span<const Partner> rest = partners; !rest.empty();) {
      meeting.partners = with_first_test(rest);
      rest = rest.subspan(meeting.partners.size());
      const RoutingPlan plan =
          RoutePlanner(meeting, team.store(), memory, routing).plan(strategies, block_keys);
      if (plan.keys == nullptr) continue;
      route(meeting, plan, team, memory, routes.parts);
      routes.covered.emplace_back(first->row_class, meeting.partners.front().pairing.test);
    }
  }
  return routes;
}

}  // namespace editdist
