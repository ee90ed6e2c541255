// Reads the inputs of one scan of the join and deals out its units of work, within work_mem.
//
// The inner input is read first. If it fits in memory, the outer input streams past it a run at a
// time. If not, or if processes must pool their parts of it, both inputs go to temporary files.
#pragma once

#include "core/join/run.h"
#include "core/join/sweep.h"
#include "pg/executor/input.h"
#include "pg/executor/shared.h"
#include "pg/executor/spill.h"

namespace editdist {

// Lives in, and draws on, the memory context of the scan. Its methods are for use outside
// run_core().
class UnitSource {
 public:
  // `shared` is null unless processes must pool their inputs.
  UnitSource(JoinType type, JoinInput& outer, JoinInput& inner, SharedJoin* shared);

  // Starts the sweep on its next unit. Returns false if there is none.
  bool start_next_unit();
  std::span<const Match> next_matches();

  Sweep& sweep() { return sweep_; }
  JoinStatistics statistics() const;
  void close() { spill_.close(); }

 private:
  struct Source {
    JoinInput* input;
    Run run;
    Vector<ChunkRef> chunks;
    bool has_more = true;
  };

  template <class Body>
  void in_core(Body body);
  void read_inputs();
  void pool_inputs();
  void read_outer_run();
  void fill_run(Source& source, std::size_t memory);
  void list_run(Source& source);
  void spill_run(Source& source);
  void spill_rest(Source& source);
  void fit_memory_to_lists();
  void plan_spilled_units();
  void note_memory();

  JoinType type_;
  SharedJoin* shared_;
  MemoryContext context_;
  std::size_t memory_;
  Source outer_;
  Source inner_;
  Spill spill_;
  Sweep sweep_;
  bool started_ = false;
  std::size_t next_unit_ = 0;
  JoinStatistics statistics_;
};

}  // namespace editdist
