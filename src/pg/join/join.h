// Turns the sweep's pairs of values into the rows of an inner, left, full, semi or anti join.
#pragma once

#include "pg/join/input.h"
#include "pg/join/spec.h"
#include "pg/join/statistics.h"
#include "pg/join/units.h"

namespace editdist {

// Holds no container itself: all that a scan allocates is in one context, which ends with it.
class Join {
 public:
  // The node's children must be initialised.
  void init(CustomScanState* node);

  TupleTableSlot* next();

  // Frees the memory and files of the scan. The next call of next() starts another.
  void end_scan();

  void attach(SharedJoin* shared) { shared_ = shared; }
  // Ends the scan, and leaves the statistics of all processes so far in this one.
  void detach();

  const JoinSpec& spec() const { return spec_; }
  JoinStatistics statistics() const;

 private:
  enum class Phase { unstarted, next_unit, matching, unmatched, unmarked, done };

  void start_scan();
  void start_inputs(bool has_pairs);
  bool next_matched_row();
  bool next_pair();
  bool next_outer_row();
  bool next_match();
  bool next_unmatched_row();
  bool next_unmarked_row();
  bool passes_conditions();
  bool belongs_to_arm();
  bool passes_filter();

  CustomScanState* node_ = nullptr;
  JoinSpec spec_{};
  std::span<ArmKeys> arm_keys_;
  JoinInput inputs_[2];
  ExprState* one_time_quals_ = nullptr;
  ExprState* first_quals_ = nullptr;
  ExprState* predicate_ = nullptr;
  std::span<ExprState*> arm_tests_;  // Empty if there is only one arm.
  ExprState* last_quals_ = nullptr;
  bool stops_at_first_match_ = false;
  bool marks_rows_ = false;
  SharedJoin* shared_ = nullptr;
  JoinStatistics finished_scans_;

  MemoryContext scan_memory_ = nullptr;
  Arms* arms_ = nullptr;
  UnitSource* units_ = nullptr;
  Phase phase_ = Phase::unstarted;

  // The loops of a scan, from the outside in: the matches of a batch, the records of the outer
  // group, and those of the inner group. Unmatched rows use only the group and its records.
  struct Position {
    std::span<const Match> matches;
    bool exact = true;
    std::size_t arm = 0;
    Group group = 0;
    Record* outer_begin = nullptr;
    Record* outer = nullptr;
    Record* next_outer = nullptr;
    Record* outer_end = nullptr;
    Record* inner_begin = nullptr;
    Record* next_inner = nullptr;
    Record* inner_end = nullptr;
  } at_;
};

}  // namespace editdist
