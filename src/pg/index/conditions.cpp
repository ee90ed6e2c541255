#include "pg/index/conditions.h"

#include "pg/catalog.h"
#include "pg/conditions/predicate.h"
#include "pg/expressions.h"
#include "pg/functions/distance.h"
#include "pg/functions/search.h"
#include "pg/index/gin_search.h"
#include "pg/index/operator_class.h"

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
}

namespace editdist {
namespace {

// `column <operator> query`, for the class's operator of that strategy.
struct IndexLookup {
  Expr* query = nullptr;
  int16 strategy = 0;
  bool exact = false;
};

IndexLookup search_lookup(const Call& call, int indexed_argument) {
  if (indexed_argument != 0) return {};
  if (call.implementation == editdist_contains_query) {
    return {call.argument(1), contains_strategy, true};
  }
  // A match of whole words is a match, so the index finds it among others.
  const bool is_exact = call.implementation == editdist_contains;
  if (!is_exact && call.implementation != editdist_contains_words) return {};
  Expr* query =
      make_call({"editdist_query", editdist_query_make}, list_copy_tail(call.arguments, 1));
  return {query != nullptr ? folded(query) : nullptr, contains_strategy, is_exact};
}

IndexLookup threshold_lookup(const Call& call, const SupportRequestIndexCondition& request) {
  const std::optional<Predicate> predicate = recognise(as_expr(request.node));
  if (!predicate) return {};
  return {query_against(*predicate, call.argument(request.indexarg)), matches_strategy,
          predicate->form != Predicate::Form::similarity};
}

IndexLookup lookup_for(const Call& call, const SupportRequestIndexCondition& request) {
  const OperatorClass served_by = operator_class_of(request.index, request.indexcol);
  switch (served_by) {
    case OperatorClass::gin_search:
      return search_lookup(call, request.indexarg);
    case OperatorClass::gin_threshold:
    case OperatorClass::trie:
      return threshold_lookup(call, request);
    case OperatorClass::other:
      break;
  }
  return {};
}

}  // namespace

List* index_conditions(SupportRequestIndexCondition* request) {
  const Call call(request->node);
  const IndexLookup lookup = lookup_for(call, *request);
  // The query is computed once for a scan, so it must be stable and not read the scanned row.
  if (lookup.query == nullptr ||
      !is_pseudo_constant_for_index(request->root, as_node(lookup.query), request->index)) {
    return NIL;
  }
  Expr* const comparison =
      index_comparison(request->root, request->index, request->indexcol, lookup.strategy,
                       call.argument(request->indexarg), lookup.query);
  // The plan calls the operator in place of the function, and the executor checks only what it
  // calls.
  if (comparison == nullptr || !compat::may_execute(call.function)) return NIL;
  request->lossy = !lookup.exact;
  return list_make1(comparison);
}

}  // namespace editdist
