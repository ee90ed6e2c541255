#include "pg/index/operator_class.h"

#include "pg/catalog.h"
#include "pg/index/gin_search.h"
#include "pg/index/gin_threshold.h"
#include "pg/index/spgist.h"

extern "C" {
#include "access/gin.h"
#include "access/spgist.h"
#include "catalog/pg_am.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "utils/lsyscache.h"
}

namespace editdist {

OperatorClass operator_class_of(const IndexOptInfo* index, int column) {
  Assert(column >= 0 && column < index->nkeycolumns);
  if (index->opcintype[column] != TEXTOID) return OperatorClass::other;
  const auto support = [&](Oid access_method, int16 number) {
    return index->relam == access_method ? implementation_of(get_opfamily_proc(
                                               index->opfamily[column], TEXTOID, TEXTOID, number))
                                         : nullptr;
  };
  if (support(SPGIST_AM_OID, SPGIST_INNER_CONSISTENT_PROC) == editdist_spgist_inner_consistent) {
    return OperatorClass::trie;
  }
  const PGFunction extract_query = support(GIN_AM_OID, GIN_EXTRACTQUERY_PROC);
  if (extract_query == editdist_gin_search_extract_query) return OperatorClass::gin_search;
  if (extract_query == editdist_gin_extract_query) return OperatorClass::gin_threshold;
  return OperatorClass::other;
}

int strategy_of(const IndexOptInfo* index, int column, Oid operation) {
  return get_op_opfamily_strategy(operation, index->opfamily[column]);
}

Expr* index_comparison(PlannerInfo* root, const IndexOptInfo* index, int column, int16 strategy,
                       Expr* value, Expr* operand) {
  const Oid comparison =
      get_opfamily_member(index->opfamily[column], TEXTOID, exprType(as_node(operand)), strategy);
  if (!OidIsValid(comparison) || !compat::may_execute(get_opcode(comparison))) return nullptr;
  root->glob->dependsOnRole = true;
  return make_opclause(comparison, BOOLOID, false, value, operand, InvalidOid,
                       index->indexcollations[column]);
}

}  // namespace editdist
