// Evaluates the expressions of a RowLookup, for a row or for a run of the subquery.
//
// Results live in the node's per-tuple memory, and rows are read from its scan slot.
#pragma once

#include <optional>
#include <span>

#include "pg/nearest/spec.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace editdist {

struct RowInputs {
  enum class Answer {
    indexed,
    never_found,  // A NULL makes the row equal to nothing.
    failed,       // An error was raised, which the plain plan might never have met.
  };

  Answer answer = Answer::never_found;
  IndexedRow row{};
};

struct RunInputs {
  enum class Answer {
    search,
    no_rows,
    any_rows,  // All rows rank the same, and any `wanted.rows` of them will do.
    all_rows,  // A search cannot help, or the plain plan must raise an error.
  };

  Answer answer = Answer::all_rows;
  WantedRows wanted{};
  Metric metric = Metric::levenshtein;
};

class LookupInputs {
 public:
  LookupInputs(const RowLookup& lookup, PlanState* node);

  RowInputs of_row() const;
  RunInputs of_run() const;
  // Empty if there is no limit.
  std::optional<double> rank_of_row() const;

 private:
  struct Hashed {
    ExprState* value;
    FmgrInfo function;
    Oid collation;
  };

  std::optional<Datum> evaluate(ExprState* expression) const;
  std::optional<std::uint32_t> block_of(std::span<Hashed> values) const;
  std::size_t rows_wanted() const;
  bool read_bound(std::optional<Bytes>& pattern, std::optional<Threshold>& threshold) const;
  bool add_bound(RunInputs& run) const;
  RowInputs read_row() const;
  RunInputs read_run() const;
  double null_rank() const { return lookup_.nulls_first ? first_rank : last_rank; }

  RowLookup lookup_;
  ExprContext* context_;
  bool attempts_key_;
  bool attempts_row_;
  bool attempts_run_;
  List* guarded_parameters_;
  ExprState* key_;
  ExprState* probe_;
  ExprState* metric_;
  ExprState* measure_;
  ExprState* limit_;
  ExprState* offset_;
  ExprState* floor_;
  ExprState* pattern_ = nullptr;
  ExprState* threshold_ = nullptr;
  ExprState* bound_metric_ = nullptr;
  std::span<Hashed> row_values_;
  std::span<Hashed> run_values_;
};

}  // namespace editdist
