// Reads the inputs of a join and deals out its units of work, within a limit on memory.
//
// The inner input is read first. If it fits in memory, the outer input streams past it a run at a
// time. If not, or if processes must pool their parts of it, both are spilled, and large classes
// are routed. README.md tells the whole story.
#pragma once

#include <cstdint>

#include "core/join/route_planner.h"
#include "core/join/run.h"
#include "core/join/sweep.h"
#include "core/join/team.h"

namespace editdist {

class RowSource {
 public:
  // Adds rows until the run holds `memory` bytes. Returns false if the input ended first. `spills`
  // says that they will be spilled.
  virtual bool fill(Run& run, std::size_t memory, bool spills) = 0;

 protected:
  ~RowSource() = default;
};

struct JoinSetting {
  std::size_t memory = 0;
  // With any, the outer source is not read.
  Symmetry symmetry = Symmetry::none;
  // Must each outer row be in a unit, even if there is no inner row?
  bool keeps_unmatched = false;
  bool share_outer_rows = false;  // As in Sweep::Limits.
  Routing routing = Routing::if_quicker;
};

class Joiner {
 public:
  struct Parts {
    const Encoding& encoding;
    Condition& condition;
    StrategySet& strategies;
    RowSource& outer;
    RowSource& inner;
    Team& team;
    Progress& progress;
  };

  Joiner(const Parts& parts, const JoinSetting& setting);

  // Starts the sweep on this process's next unit. Returns false if there is none.
  bool start_next_unit();
  Sweep& sweep() { return sweep_; }

  std::int64_t spilled_runs() const { return spilled_runs_; }
  std::int64_t routed_classes() const { return routed_classes_; }

 private:
  struct Input {
    RowSource* source;
    Run run;
    bool has_more = true;
  };

  void fill_run(Input& input, std::size_t memory, bool spills);
  void read_inputs();
  void read_outer_run();
  Vector<ChunkRef> spill(Input& input);
  void spill_inputs();

  JoinSetting setting_;
  std::size_t memory_;  // That of the setting, unless the lists of a huge input need more.
  StrategySet* strategies_;
  Team* team_;
  Progress* progress_;
  Input outer_;
  Input inner_;
  Sweep sweep_;

  bool is_started_ = false;
  bool is_spilled_ = false;
  std::size_t next_unit_ = 0;
  std::int64_t rows_read_ = 0;
  std::int64_t spilled_runs_ = 0;
  std::int64_t routed_classes_ = 0;
};

}  // namespace editdist
