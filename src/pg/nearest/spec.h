// What the planner tells the node that finds best matches.
#pragma once

#include <optional>
#include <span>

#include "core/nearest/ranked_index.h"
#include "pg/conditions/predicate.h"
#include "pg/nodes.h"

extern "C" {
#include "nodes/plannodes.h"
}

namespace editdist {

// One way to find rows in a run.
//
// `key` and the inner sides of the equalities read the subquery's rows and no parameter that can
// change. All other expressions read no row, but for `measure` and the bound of a pattern.
struct RowLookup {
  // What the rows' keys are.
  enum class Kind {
    strings,   // To be compared with the probe.
    texts,     // In which to search for the pattern of the bound.
    patterns,  // To be searched for in the probe. The bound is theirs, and its `b` is the key.
    none,      // The equalities alone find the rows.
  };

  Kind kind = Kind::strings;
  Expr* key = nullptr;
  Expr* probe = nullptr;

  // Without a limit, the order only guides the search.
  Order order = Order::distance;
  Expr* metric = nullptr;   // Null if the order has none.
  Expr* measure = nullptr;  // The call by which rows are ordered; null without a limit.
  Expr* limit = nullptr;
  Expr* offset = nullptr;
  bool with_ties = false;  // Also if further keys are to break them.
  bool nulls_first = false;

  // A condition on the key and a pattern, which is in `b`. It may be of another metric.
  std::optional<Predicate> bound;
  // A condition that the score is at least this float8, or null.
  Expr* floor = nullptr;

  // Hashable operators, each with the subquery's side first.
  List* equalities = NIL;

  // The plain plan might not evaluate its expressions, so their errors only mean that it is of no
  // use. They can all be attempted.
  bool is_guarded = false;
};

// The expressions that are evaluated for each row that is loaded, and for each run.
List* row_expressions(const RowLookup& lookup);
List* run_expressions(const RowLookup& lookup);

struct NearestSpec {
  // Together they find all the rows that are wanted. One that has a limit stands alone.
  std::span<RowLookup> lookups;
  // The node's part of work_mem. The partitions of one table share it.
  double memory_share = 1;
  // What loading costs, in scans.
  double load_scans = 1;
};

// As CustomScan::custom_exprs and custom_private.
List* expressions_of(const NearestSpec& spec);
List* fields_of(const NearestSpec& spec);
NearestSpec nearest_spec(const CustomScan* plan);

}  // namespace editdist
