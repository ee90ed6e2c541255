#include "pg/planner/operator_class.h"

#include "pg/index/gin_search.h"
#include "pg/planner/catalog.h"

extern "C" {
#include "access/gin.h"
#include "catalog/pg_am.h"
#include "catalog/pg_type.h"
#include "utils/lsyscache.h"
}

namespace editdist {

OperatorClass operator_class_of(const IndexOptInfo* index, int column) {
  if (index->relam != GIN_AM_OID || index->opcintype[column] != TEXTOID) {
    return OperatorClass::other;
  }
  const PGFunction extract_query = implementation_of(
      get_opfamily_proc(index->opfamily[column], TEXTOID, TEXTOID, GIN_EXTRACTQUERY_PROC));
  if (extract_query == editdist_gin_search_extract_query) return OperatorClass::gin_search;
  return OperatorClass::other;
}

}  // namespace editdist
