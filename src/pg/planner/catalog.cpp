#include "pg/planner/catalog.h"

#include "pg/functions/distance.h"
#include "pg/functions/search.h"
#include "pg/functions/thresholds.h"
#include "pg/index/gin_search.h"
#include "pg/index/gin_threshold.h"
#include "pg/index/spgist.h"

extern "C" {
#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/builtins.h"
#include "utils/catcache.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace editdist {
namespace {

struct KnownFunction {
  PGFunction implementation;
  const char* symbol;
  const char* sql_name;
};

#define KNOWN(symbol, sql_name) (KnownFunction{symbol, #symbol, sql_name})
constexpr KnownFunction known_functions[] = {
    KNOWN(editdist_distance, "editdist"),
    KNOWN(editdist_distance_operator, "editdist_distance_operator"),
    KNOWN(editdist_bounded, "editdist_bounded"),
    KNOWN(editdist_within, "editdist_within"),
    KNOWN(editdist_similarity, "editdist_similarity"),
    KNOWN(editdist_similar, "editdist_similar"),
    KNOWN(editdist_length_filter, "editdist_length_filter"),
    KNOWN(editdist_query_make, "editdist_query"),
    KNOWN(editdist_matches, "editdist_matches"),
    KNOWN(editdist_bound_from_float, "editdist_bound"),
    KNOWN(editdist_bound_from_numeric, "editdist_bound"),
    KNOWN(editdist_min_similarity, "editdist_min_similarity"),
    KNOWN(editdist_similarity_query, "editdist_similarity_query"),
    KNOWN(editdist_spgist_inner_consistent, "editdist_spgist_inner_consistent"),
    KNOWN(editdist_effective_bound, "editdist_effective_bound"),
    KNOWN(editdist_min_length, "editdist_min_length"),
    KNOWN(editdist_max_length, "editdist_max_length"),
    KNOWN(editdist_contains, "editdist_contains"),
    KNOWN(editdist_contains_query, "editdist_contains_query"),
    KNOWN(editdist_gin_search_extract_query, "editdist_gin_search_extract_query"),
    KNOWN(editdist_gin_extract_query, "editdist_gin_extract_query"),
};
#undef KNOWN

// The symbol of a function written in C; otherwise null.
char* symbol_of(Oid function) {
  HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
  if (!HeapTupleIsValid(tuple)) return nullptr;
  char* symbol = nullptr;
  if (reinterpret_cast<Form_pg_proc>(GETSTRUCT(tuple))->prolang == ClanguageId) {
    bool is_null = false;
    symbol = TextDatumGetCString(SysCacheGetAttr(PROCOID, tuple, Anum_pg_proc_prosrc, &is_null));
  }
  ReleaseSysCache(tuple);
  return symbol;
}

}  // namespace

PGFunction implementation_of(Oid function) {
  if (function < FirstNormalObjectId) return nullptr;
  const char* symbol = symbol_of(function);
  if (symbol == nullptr) return nullptr;
  // The symbol only saves loading the libraries of other extensions; the address decides.
  for (const KnownFunction& known : known_functions) {
    if (strcmp(symbol, known.symbol) != 0) continue;
    FmgrInfo info;
    fmgr_info(function, &info);
    if (info.fn_addr == known.implementation) return known.implementation;
  }
  return nullptr;
}

Call::Call(const void* node) {
  if (const auto* call = as<FuncExpr>(node)) {
    function = call->funcid;
    arguments = call->args;
  } else if (auto* operation = as<OpExpr>(node)) {
    set_opfuncid(operation);
    function = operation->opfuncid;
    arguments = operation->args;
  }
  implementation = implementation_of(function);
}

Oid find_function(PGFunction implementation, Oid relative) {
  const KnownFunction* known = known_functions;
  while (known->implementation != implementation) ++known;

  const Oid schema = get_func_namespace(relative);
  Oid found = InvalidOid;
  CatCList* namesakes = SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(known->sql_name));
  for (int i = 0; i < namesakes->n_members; ++i) {
    const auto* row = reinterpret_cast<Form_pg_proc>(GETSTRUCT(&namesakes->members[i]->tuple));
    if (row->pronamespace == schema && implementation_of(row->oid) == implementation) {
      found = row->oid;
    }
  }
  ReleaseSysCacheList(namesakes);
  // A plan may call `found` in place of `relative`, and the executor checks only what it calls.
  const bool is_allowed =
      OidIsValid(found) && compat::may_execute(found) && compat::may_execute(relative);
  return is_allowed ? found : InvalidOid;
}

Expr* make_call(PGFunction implementation, Oid relative, List* arguments) {
  const Oid function = find_function(implementation, relative);
  if (!OidIsValid(function)) return nullptr;
  return as_expr(makeFuncExpr(function, get_func_rettype(function), arguments, InvalidOid,
                              InvalidOid, COERCE_EXPLICIT_CALL));
}

}  // namespace editdist
