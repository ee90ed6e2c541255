// Reads the inputs of one scan of the join and deals out its units of work, within work_mem.
//
// The inner input is read first. If it fits in memory, the outer input streams past it a run at a
// time. If not, or if processes must pool their parts of it, both inputs go to temporary files.
// The inner chunks are then merged once, since many units read each; a unit merges its outer ones.
#pragma once

#include "core/join/registry/strategies.h"
#include "core/join/run.h"
#include "core/join/sweep.h"
#include "pg/join/input.h"
#include "pg/join/shared.h"
#include "pg/join/spill.h"

namespace editdist {

// Lives in, and draws on, the memory context of the scan. Its methods are for use outside
// run_core().
class UnitSource {
 public:
  // `shared` is null unless processes must pool their inputs.
  UnitSource(JoinType type, Condition& condition, JoinInput& outer, JoinInput& inner,
             SharedJoin* shared);

  // Starts the sweep on its next unit. Returns false if there is none.
  bool start_next_unit();
  std::span<const Match> next_matches();

  Sweep& sweep() { return sweep_; }
  JoinStatistics statistics() const;
  void close();

 private:
  struct Source {
    JoinInput* input;
    Run run;
    Spill spill;
    bool has_more = true;
  };

  template <class Body>
  void in_core(Body body);
  void note_memory();
  std::size_t memory_for_spilling() const;
  int processes() const { return shared_ != nullptr ? shared_->planned_processes : 1; }

  void fill_run(Source& source, std::size_t memory);
  void read_inputs();
  void read_outer_run();

  void pool_inputs();
  void spill_inputs();
  void spill_run(Source& source);
  void merge_inner();
  void plan_spilled_units();

  JoinType type_;
  SharedJoin* shared_;
  MemoryContext context_;
  std::size_t memory_;
  Source outer_;
  Source inner_;
  Spill merged_inner_;
  std::size_t spilled_chunks_ = 0;  // Before merging.
  Strategies strategies_;
  Sweep sweep_;
  bool started_ = false;
  std::size_t next_unit_ = 0;
  JoinStatistics statistics_;
};

}  // namespace editdist
