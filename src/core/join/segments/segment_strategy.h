// The strategy for a small bound on a distance: strings within it have segments in common.
//
// A probe's keys select buckets, signatures reject most of their entries, a stamp drops the groups
// that the probe has met before, and the verifier decides on the rest. Each step waits for memory,
// so it is taken for several probes at once.
#pragma once

#include <cstdint>
#include <span>

#include "core/join/segments/segment_index.h"
#include "core/join/segments/segment_routing.h"
#include "core/join/segments/segments.h"
#include "core/join/segments/verifier.h"
#include "core/join/strategy.h"

namespace editdist {

class SegmentStrategy final : public Strategy {
 public:
  explicit SegmentStrategy(const Encoding& encoding) : verifier_(encoding) {}

  Estimate plan(const Task& task) override;
  // Plans the task with a segmentation of the caller's choice.
  void plan_with(const Task& task, Segmentation segmentation);

  void index(Group first, Group last) override;
  void probe(const Chunk& probes, Group first, Group last) override;
  std::span<const Match> next_matches() override;
  RoutingKeys* routing_keys(const Task& task, int level) override;
  std::size_t bytes() const override;
  void release_memory() override;

 private:
  void build_index();
  void look_up_batch();
  void gather(Group probe, std::span<const Lookup> lookups);
  void verify_gathered();
  void advance_stamp();

  Task task_;
  Segmentation segmentation_;
  Group first_indexed_ = 0;
  Group last_indexed_ = 0;
  SegmentIndex index_;
  std::size_t indexed_ = 0;
  std::size_t retired_before_index_ = 0;

  // For each group of the pass, the stamp of the latest probe that met it.
  Buffer<std::uint32_t> stamps_;
  std::uint32_t stamp_ = 0;
  Group stamped_probe_ = 0;  // Whose stamp that is; last_probe_ for none.

  const Chunk* probes_ = nullptr;
  Group next_probe_ = 0;
  Group last_probe_ = 0;
  bool is_triangular_ = false;
  Length planned_length_ = -1;
  KeyMaker key_maker_;
  int signature_limit_ = 0;

  Buffer<std::uint64_t> keys_;
  Buffer<Lookup> lookups_;
  std::span<const Lookup> pending_;  // Those of next_probe_ and the probes after it.
  // The candidates of several probes, end to end: entries of the index, and then their groups.
  struct Share {
    Group probe;
    std::uint32_t end;
  };
  Buffer<std::uint32_t> candidates_;
  Buffer<Share> shares_;
  Buffer<Match> matches_;
  Verifier verifier_;
  SegmentRouting routing_;
  Pacer pacer_;
};

}  // namespace editdist
