#include "core/cluster/components.h"

#include <algorithm>
#include <limits>

#include "core/cluster/disjoint_sets.h"
#include "core/hash.h"

namespace editdist {
namespace {

constexpr std::uint32_t vacant = std::numeric_limits<std::uint32_t>::max();
constexpr int work_per_cache_miss = 16;

}  // namespace

// Nothing grows later, since moving a huge array could not be cancelled.
Components::Components(std::size_t max_edges) : slots_(3 * max_edges + 1) {
  vertices_.reserve(2 * max_edges);
  ends_.reserve(2 * max_edges);
  for (std::uint32_t& slot : slots_) {
    pacer_.advance(1);
    slot = vacant;
  }
}

void Components::add_edge(std::int64_t a, std::int64_t b) {
  ends_.push_back(number_of(a));
  ends_.push_back(number_of(b));
}

std::uint32_t Components::number_of(std::int64_t id) {
  const auto size = static_cast<std::uint32_t>(slots_.size());
  for (std::uint32_t at = hash_slot(mix(id), size);; at = at + 1 == size ? 0 : at + 1) {
    pacer_.advance(work_per_cache_miss);
    std::uint32_t& number = slots_[at];
    if (number == vacant) {
      number = static_cast<std::uint32_t>(vertices_.size());
      vertices_.push_back({id, id});
    }
    if (vertices_[number].id == id) return number;
  }
}

void Components::solve() {
  release(slots_);
  DisjointSets sets(vertices_.size());
  for (std::size_t at = 0; at < ends_.size(); at += 2) {
    pacer_.advance(work_per_cache_miss);
    sets.unite(ends_[at], ends_[at + 1]);
  }
  release(ends_);

  for (std::uint32_t number = 0; number < vertices_.size(); ++number) {
    pacer_.advance(work_per_cache_miss);
    std::int64_t& smallest = vertices_[sets.find(number)].smallest_id;
    smallest = std::min(smallest, vertices_[number].id);
  }
  for (std::uint32_t number = 0; number < vertices_.size(); ++number) {
    pacer_.advance(work_per_cache_miss);
    vertices_[number].smallest_id = vertices_[sets.find(number)].smallest_id;
  }
}

}  // namespace editdist
