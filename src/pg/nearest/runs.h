// The runs of one subquery: each scans the child, or searches the rows that were loaded from it.
#pragma once

#include "pg/nearest/inputs.h"
#include "pg/nearest/ledger.h"
#include "pg/nearest/loaded_rows.h"

namespace editdist {

struct NearestStatistics {
  std::int64_t scans = 0;
  std::int64_t searches = 0;
  std::int64_t loads = 0;
  SearchCounts counts;
  // Of the largest load.
  std::int64_t rows = 0;
  std::int64_t memory_bytes = 0;
  std::int64_t file_bytes = 0;
};

// Its methods are for use outside run_core().
class SubqueryRuns {
 public:
  // It loads from `feed`, and scans `child`, which may be the same.
  SubqueryRuns(ScanState* node, PlanState* feed, PlanState* child, const NearestSpec& spec);

  // Puts the next row that passes the node's conditions into its scan slot.
  bool next();
  // Before the next run. The children know which parameters have changed.
  void rescan();
  // Frees the loaded rows.
  void unload();

  const NearestStatistics& statistics() const { return statistics_; }

 private:
  enum class Mode { not_started, scanning, searching, done };

  void start_run();
  bool start_search();
  void end_run(bool is_whole);
  bool load();
  bool load_row(TupleTableSlot* row);
  TupleTableSlot* read(PlanState* child);
  void rewind(PlanState* child);
  void show(TupleTableSlot* row);
  bool passes();
  bool next_scanned();
  bool next_found();
  double search_time() const;

  ScanState* node_;
  PlanState* feed_;
  PlanState* child_;
  std::span<const RowLookup> lookups_;
  std::span<LookupInputs> inputs_;
  std::size_t memory_;
  Ledger ledger_;
  TupleTableSlot* fetched_;
  MemoryContext loaded_context_;
  LoadedRows* loaded_ = nullptr;
  bool can_load_ = true;
  bool feed_has_run_ = false;
  bool child_has_run_ = false;

  Mode mode_ = Mode::not_started;
  std::int64_t rows_read_ = 0;
  std::int64_t rows_left_ = 0;       // Of a scan. Negative if it must go to the end.
  std::span<std::size_t> searched_;  // The lookups of a search, of which so many are left.
  std::size_t searches_left_ = 0;
  double time_before_search_ = 0;
  NearestStatistics statistics_;
};

}  // namespace editdist
