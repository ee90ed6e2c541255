// The connected components of a threshold, such as "within k", among a list of strings.
//
// Equal strings are one value, and a self-join of the values feeds a union-find, pair by pair.
// Under a large bound that join would list nearly all pairs, though few say anything new. So it
// has a budget. When that runs out, the largest component grows by semi joins, which stop at the
// first match of each value; the values inside it leave, and the join starts again on the rest.
#pragma once

#include <cstdint>
#include <limits>

#include "core/cluster/disjoint_sets.h"
#include "core/conditions/threshold.h"
#include "core/join/registry/strategies.h"
#include "core/join/run.h"
#include "core/join/sweep.h"

namespace editdist {

class Clusters {
 public:
  static constexpr std::int64_t most_rows = std::numeric_limits<std::int32_t>::max();

  explicit Clusters(const Encoding& encoding) : rows_(encoding), strategies_(encoding) {}

  void start(const Threshold& threshold);
  void add(Bytes text);
  void add_null();
  void finish(Progress& progress = no_progress());

  // From 1, in order of first appearance; 0 for a NULL.
  std::uint32_t number_of(std::int64_t row) const { return numbers_[row]; }

 private:
  // Sealed chunks. The first record of a group is the row that stands for it.
  using Values = Vector<Chunk>;

  Values take_values();
  void forget_repeats();
  template <class Test>
  Values select(const Values& values, Test test);
  template <class OnMatch>
  bool join(Sweep& sweep, OnMatch on_match);
  Values peel_largest_component(const Values& values);
  void connect(Values values);

  Threshold threshold_;
  Run rows_;
  std::size_t most_bytes_ = 0;  // Of the run, before its repeats are forgotten.
  ThresholdCondition condition_;
  Strategies strategies_;
  Progress* progress_ = nullptr;
  DisjointSets sets_;
  Buffer<std::uint32_t> numbers_;
  Pacer pacer_;
};

}  // namespace editdist
