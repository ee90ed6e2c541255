#include "pg/conditions/hazards.h"

#include "pg/catalog.h"
#include "pg/functions/fold.h"

extern "C" {
#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace editdist {
namespace {

// Nodes that do nothing but pass values on and call functions.
bool is_plain(const Node* node) {
  switch (nodeTag(node)) {
    case T_List:
    case T_Const:
    case T_RelabelType:
    case T_CollateExpr:
    case T_FuncExpr:
    case T_OpExpr:
    case T_DistinctExpr:
    case T_NullIfExpr:
    case T_ScalarArrayOpExpr:
    case T_CoerceViaIO:
    case T_BoolExpr:
    case T_CaseExpr:
    case T_CaseTestExpr:
    case T_CoalesceExpr:
    case T_NullTest:
    case T_BooleanTest:
      return true;
    case T_MinMaxExpr:
      return exprType(node) < FirstGenbkiObjectId;
    default:
      return false;
  }
}

// A placeholder has been computed below, like a column.
bool is_input(const Node* node) { return IsA(node, Var) || IsA(node, PlaceHolderVar); }

bool function_may_fail(Oid function, void* /*context*/) {
  switch (function) {
    case F_LOWER_TEXT:
    case F_UPPER_TEXT:
    case F_BTRIM_TEXT:
    case F_TEXTCAT:
    case F_TEXT_BPCHAR:
    case F_LENGTH_TEXT:
    case F_CHAR_LENGTH_TEXT:
    case F_CHARACTER_LENGTH_TEXT:
      return false;
    default:
      return !get_func_leakproof(function) && implementation_of(function) != editdist_fold;
  }
}

bool finds_failure(Node* node, void* context) {
  if (node == nullptr || is_input(node) || IsA(node, Param)) return false;
  return !is_plain(node) || check_functions_in_node(node, function_may_fail, context) ||
         compat::walk(node, finds_failure, context);
}

bool function_may_hold_resources(Oid function, void* /*context*/) {
  HeapTuple tuple = SearchSysCache1(PROCOID, ObjectIdGetDatum(function));
  if (!HeapTupleIsValid(tuple)) return true;
  const auto* row = reinterpret_cast<Form_pg_proc>(GETSTRUCT(tuple));
  const bool is_immutable = row->provolatile == PROVOLATILE_IMMUTABLE;
  const bool is_built_in = function < FirstGenbkiObjectId && row->prolang == INTERNALlanguageId;
  ReleaseSysCache(tuple);
  return !is_immutable || (!is_built_in && implementation_of(function) == nullptr);
}

bool finds_resources(Node* node, void* context) {
  if (node == nullptr || is_input(node) || IsA(node, Param)) return false;
  return !is_plain(node) || check_functions_in_node(node, function_may_hold_resources, context) ||
         compat::walk(node, finds_resources, context);
}

// Reading any parameter but a client's may run a subquery.
bool collect_parameters(Node* node, void* context) {
  if (node == nullptr || is_input(node)) return false;
  if (auto* parameter = as<Param>(node); parameter && parameter->paramkind != PARAM_EXTERN) {
    List*& parameters = *static_cast<List**>(context);
    parameters = lappend(parameters, parameter);
  }
  return compat::walk(node, collect_parameters, context);
}

}  // namespace

bool may_fail(const void* expression) { return finds_failure(as_node(expression), nullptr); }

bool can_attempt(const void* expression) {
  return can_attempt_with_parameters(expression) && executor_parameters(expression) == NIL;
}

bool can_attempt_with_parameters(const void* expression) {
  return !finds_resources(as_node(expression), nullptr);
}

List* executor_parameters(const void* expression) {
  List* parameters = NIL;
  collect_parameters(as_node(expression), static_cast<void*>(&parameters));
  return parameters;
}

bool can_repeat(const void* expression) {
  return !contain_volatile_functions(as_node(expression)) && !contain_subplans(as_node(expression));
}

bool attempt(void (*function)(void*), void* argument) {
  MemoryContext context = CurrentMemoryContext;
  volatile bool succeeded = true;
  PG_TRY();
  function(argument);
  PG_CATCH();
  if (ERRCODE_TO_CATEGORY(geterrcode()) != ERRCODE_DATA_EXCEPTION) PG_RE_THROW();
  MemoryContextSwitchTo(context);
  FlushErrorState();
  succeeded = false;
  PG_END_TRY();
  return succeeded;
}

}  // namespace editdist
