// The child of the node that finds best matches: a plan that returns the same rows in every run.
//
// It is an ordinary path, from whose scans the node takes over the conditions that vary. Should one
// be left in it, the executor finds the child's parameters changed, and scans it in every run.
#pragma once

#include <optional>

#include "pg/nodes.h"

extern "C" {
#include "nodes/plannodes.h"
}

namespace editdist {

struct Feed {
  Path* path;
  List* lifted;  // The RestrictInfos that the node tests instead.
  double rows;   // Without them.
  // If set, the path is far quicker with them. The node then also gets it as it is, for its scans,
  // and loading costs so many of those.
  std::optional<double> load_scans{};
};

// The conditions that would be lifted from a scan of the relation.
List* varying_conditions(PlannerInfo* root, const RelOptInfo* relation);

// Makes the joins above a table return the columns that those conditions read. For a table whose
// paths all come from the server itself.
void request_varying_columns(PlannerInfo* root, RelOptInfo* table, const RangeTblEntry* entry);

// Each is empty if the relation has no such path.
std::optional<Feed> scan_feed(PlannerInfo* root, RelOptInfo* relation, const RangeTblEntry* entry);
std::optional<Feed> join_feed(PlannerInfo* root, RelOptInfo* joined);

// The plan of a feed's path, less the clauses.
Plan* without_clauses(Plan* plan, const RelOptInfo* relation, List* clauses);

}  // namespace editdist
