#include "core/cluster/clusters.h"

#include <algorithm>

namespace editdist {
namespace {

// Enough to finish a million names at k=2 in one go.
constexpr std::int64_t first_matches_per_value = 16;

// A semi join indexes all the other values, which a much smaller frontier does not repay.
constexpr std::int64_t values_per_frontier_value = 64;

constexpr std::size_t index_bytes = std::size_t{128} << 20;

std::uint32_t row_of(const Chunk& chunk, Group group) { return chunk.records(group).front(); }

std::int64_t count_of(const Vector<Chunk>& values) {
  std::int64_t count = 0;
  for (const Chunk& chunk : values) count += chunk.groups();
  return count;
}

Vector<ChunkRef> refs_to(Vector<Chunk>& values) {
  Vector<ChunkRef> refs;
  for (Chunk& chunk : values) refs.push_back(ref_to(chunk));
  return refs;
}

}  // namespace

void Clusters::start(Length k, Metric metric) {
  threshold_ = {Threshold::Kind::bound, metric, true, static_cast<double>(k)};
  condition_.fix(threshold_);
  rows_.clear();
  numbers_.clear();
}

void Clusters::add(Bytes text) {
  const Word row = numbers_.size();
  rows_.add({.text = text, .variant = condition_.variant_of(threshold_)}, {&row, 1});
  numbers_.push_back(1);
}

// The values whose rows pass the test.
template <class Test>
Clusters::Values Clusters::select(const Values& values, Test test) {
  Values selected;
  for (const Chunk& chunk : values) {
    Chunk part(chunk.row_class());
    for (Group group = 0; group < chunk.groups(); ++group) {
      if (test(row_of(chunk, group))) part.add(chunk.value(group), chunk.records(group).first(1));
      pacer_.advance(8 + chunk.length() / 8);
    }
    if (part.groups() == 0) continue;
    part.seal();
    selected.push_back(std::move(part));
  }
  return selected;
}

// Unites each pair that matches, then calls on_match(outer group). Returns false, at once, if that
// does.
template <class OnMatch>
bool Clusters::join(Values& outer, Values& inner, bool is_self_join, OnMatch on_match) {
  sweep_.set_inner(refs_to(inner));
  if (is_self_join) {
    sweep_.share_inner(Symmetry::mirrored, {index_bytes});
  } else {
    sweep_.set_outer(refs_to(outer), {index_bytes});
  }
  for (std::size_t unit = 0; unit < sweep_.units(); ++unit) {
    sweep_.start_unit(unit);
    for (std::span<const Match> matches; !(matches = sweep_.next_matches()).empty();) {
      for (const Match match : matches) {
        sets_.unite(row_of(sweep_.resident(), match.indexed), row_of(sweep_.probes(), match.probe));
        pacer_.advance(4);
        if (!on_match(match.indexed)) return false;
      }
    }
  }
  return true;
}

// Returns the values that may still connect two components. A value can go once it has been
// compared with every value outside its own.
Clusters::Values Clusters::peel_largest_component(const Values& values) {
  Vector<std::uint32_t> sizes(numbers_.size());
  for (const Chunk& chunk : values) {
    for (Group group = 0; group < chunk.groups(); ++group) {
      ++sizes[sets_.find(row_of(chunk, group))];
      pacer_.advance(4);
    }
  }
  const std::uint32_t member = std::ranges::max_element(sizes) - sizes.begin();
  const auto is_inside = [&](std::uint32_t row) { return sets_.find(row) == sets_.find(member); };

  Values rest = values;
  for (bool is_first = true;; is_first = false) {
    Values frontier = select(rest, is_inside);
    if (!is_first && count_of(frontier) <= count_of(rest) / values_per_frontier_value) return rest;
    rest = select(rest, [&](std::uint32_t row) { return !is_inside(row); });
    join(rest, frontier, false, [&](Group reached) {
      sweep_.retire(reached);
      return true;
    });
  }
}

void Clusters::connect(Values values) {
  for (std::int64_t matches_per_value = first_matches_per_value;;) {
    const std::int64_t count = count_of(values);
    std::int64_t budget = matches_per_value * count;
    if (join(values, values, true, [&](Group) { return budget-- > 0; })) return;
    values = peel_largest_component(values);
    // Either the values shrink by a factor or the budget grows by one, so restarts stay cheap.
    if (count - count_of(values) < count / first_matches_per_value) matches_per_value *= 2;
  }
}

void Clusters::finish() {
  rows_.seal();
  sets_ = DisjointSets(numbers_.size());
  Values values;
  for (auto& [row_class, chunk] : rows_.chunks()) {
    for (Group group = 0; group < chunk.groups(); ++group) {
      for (const Word row : chunk.records(group).subspan(1)) {
        sets_.unite(row_of(chunk, group), row);
        pacer_.advance(4);
      }
    }
    values.push_back(std::move(chunk));
  }
  rows_.clear();

  if (threshold_.value > 0) connect(std::move(values));

  // The root of a component is its first row, and so is numbered before the others.
  std::uint32_t count = 0;
  for (std::uint32_t row = 0; row < numbers_.size(); ++row) {
    const std::uint32_t root = sets_.find(row);
    if (numbers_[row] != 0) numbers_[row] = root == row ? ++count : numbers_[root];
    pacer_.advance(4);
  }
  sets_ = DisjointSets();
}

}  // namespace editdist
