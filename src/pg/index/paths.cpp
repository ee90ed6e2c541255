#include "pg/index/paths.h"

#include <algorithm>

#include "pg/conditions/implied.h"
#include "pg/index/operator_class.h"

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
}

namespace editdist {
namespace {

bool has_threshold_index(const RelOptInfo* table) {
  for (const IndexOptInfo* index : each<IndexOptInfo>(table->indexlist)) {
    for (int column = 0; column < index->nkeycolumns; ++column) {
      if (operator_class_of(index, column) != OperatorClass::other) return true;
    }
  }
  return false;
}

// Nearly every row now stops at the implied clause.
void discount(PlannerInfo* root, RelOptInfo* relation, const RestrictInfo* implied) {
  QualCost own;
  cost_qual_eval_node(&own, as_node(implied->clause), root);
  relation->baserestrictcost.per_tuple -=
      std::max(implied->eval_cost.per_tuple - own.per_tuple, 0.0);
  for (List* paths : {relation->pathlist, relation->partial_pathlist}) {
    for (Path* path : each<Path>(paths)) {
      if (path->pathtype == T_SeqScan) cost_seqscan(path, root, relation, path->param_info);
    }
  }
}

// Returns whether there were any.
bool add_filters(PlannerInfo* root, RelOptInfo* relation) {
  List* const clauses = relation->baserestrictinfo;
  for (const RestrictInfo* clause : each<RestrictInfo>(clauses)) {
    RestrictInfo* const implied = implied_clause(root, clause, relation);
    if (implied == nullptr) continue;
    implied->norm_selec = 1;  // The clause itself has been counted.
    relation->baserestrictinfo = with_implied(relation->baserestrictinfo, clause, implied);
    discount(root, relation, implied);
    // A partial index leaves out the clauses that its predicate implies.
    for (IndexOptInfo* index : each<IndexOptInfo>(relation->indexlist)) {
      index->indrestrictinfo = with_implied(index->indrestrictinfo, clause, implied);
    }
  }
  return relation->baserestrictinfo != clauses;
}

List* with_implied_join_clauses(PlannerInfo* root, RelOptInfo* table) {
  List* clauses = table->joininfo;
  for (RestrictInfo* clause : each<RestrictInfo>(table->joininfo)) {
    RestrictInfo* const implied = implied_clause(root, clause, table);
    if (implied != nullptr && join_clause_is_movable_to(clause, table)) {
      clauses = with_implied(clauses, clause, implied);
    }
  }
  return clauses;
}

}  // namespace

void add_implied_clauses(PlannerInfo* root, RelOptInfo* relation, const RangeTblEntry* entry) {
  // A parent's clauses are tested in its children, and a foreign table's may be sent away.
  if (entry->inh || relation->fdwroutine != nullptr || IS_DUMMY_REL(relation)) return;
  const bool has_filters = add_filters(root, relation);
  if (relation->indexlist == NIL || entry->tablesample != nullptr) return;

  // The join itself tests its clauses, so these stand beside them only while paths are made.
  List* const join_clauses = relation->joininfo;
  List* const with_calls = with_implied_join_clauses(root, relation);
  if ((has_filters || with_calls != join_clauses) && has_threshold_index(relation)) {
    relation->joininfo = with_calls;
    create_index_paths(root, relation);
    relation->joininfo = join_clauses;
  }
}

}  // namespace editdist
