// The runs of one subquery: each scans the child, or searches the rows that were loaded from it.
#pragma once

#include "core/nearest/edit_ranking.h"
#include "core/nearest/jaro_ranking.h"
#include "core/nearest/word_ranking.h"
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
  SubqueryRuns(ScanState* node, PlanState* child, const NearestSpec& spec);

  // Puts the next row that passes the node's conditions into its scan slot.
  bool next();
  // Before the next run. The child knows which parameters have changed.
  void rescan();
  // Frees the loaded rows.
  void unload();

  const NearestStatistics& statistics() const { return statistics_; }

 private:
  enum class Mode { not_started, scanning, searching, done };

  // All that lives as long as the loaded rows.
  struct Loaded {
    Loaded(const Encoding& encoding, std::size_t memory, SearchCounts& counts)
        : rows(encoding, memory, counts) {}

    LoadedRows rows;
    Buffer<std::uint8_t> probe;
    EditRanking edit;
    JaroRanking jaro;
    WordRanking words;
  };

  void start_run();
  void start_search(const RunInputs& run);
  void end_run(bool is_whole);
  bool load();
  TupleTableSlot* read_child();
  void rewind_child();
  void show(TupleTableSlot* row);
  bool passes();
  bool next_scanned();
  bool next_found();
  double search_time() const;

  ScanState* node_;
  PlanState* child_;
  Order order_;
  std::size_t memory_;
  NearestInputs inputs_;
  Ledger ledger_;
  TupleTableSlot* fetched_;
  MemoryContext loaded_context_;
  Loaded* loaded_ = nullptr;
  bool can_load_ = true;
  bool child_has_run_ = false;

  Mode mode_ = Mode::not_started;
  std::int64_t rows_read_ = 0;
  std::int64_t rows_left_ = 0;  // Of a scan. Negative if it must go to the end.
  double time_before_search_ = 0;
  NearestStatistics statistics_;
};

}  // namespace editdist
