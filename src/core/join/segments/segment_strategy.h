// The strategy for a small bound on a distance: strings within it have segments in common.
//
// A probe's keys select buckets, signatures reject most of their entries, a stamp drops the groups
// that the probe has met before, and the verifier decides on the rest. Each step waits for memory,
// so it is taken for many probes at once.
#pragma once

#include <array>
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
  // Set by the self-join of a million names: enough to overlap the cache misses of each step, and
  // few enough to stay in the first-level cache.
  static constexpr std::size_t keys_per_batch = 128;
  static constexpr std::size_t hits_per_batch = 64;
  static constexpr std::size_t matches_per_batch = 128;

  void build_index();
  void look_up_batch();
  std::span<Match> candidates_of(std::span<const Hit> hits);
  std::span<Match> with_close_signatures(std::span<Match> candidates) const;
  std::span<Match> without_repeats(std::span<Match> candidates);

  Task task_;
  Segmentation segmentation_;
  Group first_indexed_ = 0;
  Group last_indexed_ = 0;
  SegmentIndex index_;
  Group indexed_ = 0;
  Group retired_before_index_ = 0;

  // For each group of the pass, the stamp of the latest probe that met it. A probe's stamp is its
  // number plus an offset, which each call of probe() raises.
  Buffer<std::uint32_t> stamps_;
  std::uint32_t stamp_offset_ = 0;
  std::uint32_t last_stamp_ = 0;

  const Chunk* probes_ = nullptr;
  Group next_probe_ = 0;
  Group last_probe_ = 0;
  bool is_triangular_ = false;
  Length planned_length_ = -1;
  KeyMaker key_maker_;
  int signature_limit_ = 0;

  // Of the probes from batch_begin_ up to next_probe_.
  Group batch_begin_ = 0;
  Buffer<Signature> signatures_;
  Buffer<std::uint64_t> keys_;
  Buffer<Lookup> lookups_;
  std::span<Lookup> pending_;

  // Matches, and after them the candidates that are being tested.
  Buffer<Match> matches_;
  std::size_t found_ = 0;
  Verifier verifier_;
  SegmentRouting routing_;
  Pacer pacer_;
};

}  // namespace editdist
