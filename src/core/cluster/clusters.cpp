#include "core/cluster/clusters.h"

#include <algorithm>

namespace editdist {
namespace {

// Enough to finish a million names at k=2 in one go.
constexpr std::int64_t first_matches_per_value = 16;

// A semi join indexes all the other values, which a much smaller frontier does not repay.
constexpr std::int64_t values_per_frontier_value = 64;

// Repeats are forgotten whenever the rows have grown by this factor, and are at least this large.
constexpr std::size_t growth_between_merges = 3;
constexpr std::size_t least_bytes_to_merge = std::size_t{8} << 20;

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

void Clusters::start(const Threshold& threshold) {
  threshold_ = threshold;
  condition_.set(threshold);
  rows_.clear();
  most_bytes_ = least_bytes_to_merge;
  sets_ = DisjointSets();
  numbers_.clear();
}

void Clusters::add(Bytes text) {
  const RecordWord row = numbers_.size();
  rows_.add({.text = text}, {&row, 1});
  sets_.add();
  numbers_.push_back(1);
  if (rows_.bytes() > most_bytes_) forget_repeats();
}

void Clusters::add_null() {
  sets_.add();
  numbers_.push_back(0);
}

// Empties the run, and unites the rows of each value.
Clusters::Values Clusters::take_values() {
  rows_.seal();
  Values values;
  for (auto& [row_class, chunk] : rows_.chunks()) {
    for (Group group = 0; group < chunk.groups(); ++group) {
      for (const RecordWord row : chunk.records(group).subspan(1)) {
        sets_.unite(row_of(chunk, group), row);
        pacer_.advance(4);
      }
    }
    values.push_back(std::move(chunk));
  }
  rows_.clear();
  return values;
}

void Clusters::forget_repeats() {
  for (Chunk& chunk : take_values()) {
    for (Group group = 0; group < chunk.groups(); ++group) {
      rows_.add({.text = chunk.text(group)}, chunk.records(group).first(1));
      pacer_.advance(8 + chunk.length() / 8);
    }
    chunk = Chunk();
  }
  most_bytes_ = std::max(growth_between_merges * rows_.bytes(), least_bytes_to_merge);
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
bool Clusters::join(Sweep& sweep, OnMatch on_match) {
  for (std::size_t unit = 0; unit < sweep.units(); ++unit) {
    sweep.start_unit(unit);
    for (std::span<const Match> matches; !(matches = sweep.next_matches()).empty();) {
      for (const Match match : matches) {
        sets_.unite(row_of(sweep.resident(), match.indexed), row_of(sweep.probes(), match.probe));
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
    Sweep sweep(condition_, strategies_);
    sweep.set_inner(refs_to(frontier));
    sweep.set_outer(refs_to(rest), {index_bytes});
    join(sweep, [&](Group reached) {
      sweep.retire(reached);
      return true;
    });
  }
}

void Clusters::connect(Values values) {
  for (std::int64_t matches_per_value = first_matches_per_value;;) {
    const std::int64_t count = count_of(values);
    std::int64_t budget = matches_per_value * count;
    Sweep sweep(condition_, strategies_, nullptr, *progress_);
    sweep.set_inner(refs_to(values));
    sweep.share_inner(Symmetry::mirrored, {index_bytes});
    if (join(sweep, [&](Group) { return budget-- > 0; })) return;
    values = peel_largest_component(values);
    // Either the values shrink by a factor or the budget grows by one, so restarts stay cheap.
    if (count - count_of(values) < count / first_matches_per_value) matches_per_value *= 2;
  }
}

void Clusters::finish(Progress& progress) {
  progress_ = &progress;
  Values values = take_values();
  const bool wants_equal = threshold_.kind == Threshold::Kind::bound && threshold_.value == 0;
  if (!wants_equal) connect(std::move(values));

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
