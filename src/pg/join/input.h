// Reads one child of the join into runs.
#pragma once

#include "core/conditions/threshold_condition.h"
#include "core/join/run.h"
#include "pg/join/record.h"
#include "pg/join/spec.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace editdist {

class JoinInput {
 public:
  void init(const JoinSpec& spec, Side side, CustomScanState* node);

  // Call these two before each scan, in a context that lasts for it. The first returns whether
  // every row of this scan will have an exact threshold. The second names the columns of the scan
  // tuple, numbered as by pull_varattnos(), that records must keep.
  bool start_scan(ThresholdCondition& condition);
  void keep_columns(const Bitmapset* needed);

  // Adds rows until the run holds `memory` bytes. Returns false if the input ended first.
  bool fill(Run& run, std::size_t memory);

  const RecordFormat& format() const { return format_; }

 private:
  struct Column {
    int from;  // In the child's tuple.
    int to;    // In the scan tuple.
  };
  struct Key {
    ExprState* value;
    FmgrInfo hash;
    Oid collation;
  };

  void add_row(TupleTableSlot* row, Run& run);
  Threshold evaluate_threshold();
  bool evaluate_block(std::uint64_t& block);

  const JoinSpec* spec_ = nullptr;
  PlanState* child_ = nullptr;
  ExprContext* context_ = nullptr;
  TupleTableSlot* slot_ = nullptr;
  bool keeps_unmatched_ = false;
  bool has_threshold_ = false;

  std::span<Column> columns_;
  int last_column_ = 0;
  ExprState* text_ = nullptr;
  ExprState* threshold_ = nullptr;
  ExprState* metric_ = nullptr;
  std::span<Key> keys_;

  MemoryContext scan_memory_ = nullptr;
  const ThresholdCondition* condition_ = nullptr;
  Threshold fixed_threshold_;
  RecordFormat format_;
};

}  // namespace editdist
