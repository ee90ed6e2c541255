#include "pg/index/probes.h"

#include <algorithm>

#include "pg/boundary.h"
#include "pg/estimates/likely_queries.h"
#include "pg/expressions.h"
#include "pg/index/operator_class.h"
#include "pg/index/weighted_query.h"

extern "C" {
#include "optimizer/restrictinfo.h"
#include "utils/array.h"
#include "utils/lsyscache.h"
}

namespace editdist {
namespace {

// The server's guess at the length of an array.
constexpr std::size_t usual_array_length = 10;

// The keys of a query take up to 100 kB.
constexpr std::size_t longest_list_for_server = 64;

struct ListSample {
  std::span<Datum> elements;
  double size;  // Of the list, without its NULLs.
};

// Spread evenly over an array of queries.
ListSample sample_of(const Const* array, std::size_t most) {
  if (array->constisnull) return {};
  ArrayType* list = DatumGetArrayTypeP(array->constvalue);
  Datum* values = nullptr;
  bool* nulls = nullptr;
  int count = 0;
  deconstruct_array(list, ARR_ELEMTYPE(list), -1, false, TYPALIGN_INT, &values, &nulls, &count);
  std::size_t size = 0;
  for (int i = 0; i < count; ++i) {
    if (!nulls[i]) values[size++] = values[i];
  }
  const std::span elements(values, std::min(size, most));
  for (std::size_t i = 0; i < elements.size(); ++i) {
    elements[i] = values[i * size / elements.size()];
  }
  return {elements, static_cast<double>(size)};
}

IndexProbes probes_of_list(PlannerInfo* root, Expr* list) {
  const Const* array = known_value(root, list);
  if (array == nullptr) return {likely_queries(), usual_array_length};
  const ListSample sample = sample_of(array, usual_array_length);
  const std::span<ThresholdQuery> queries = allocate_array<ThresholdQuery>(sample.elements.size());
  std::ranges::transform(sample.elements, queries.begin(), read_query);
  return {queries, sample.size};
}

// Multiplies `scale` by how many times longer the list was.
RestrictInfo* shortened(PlannerInfo* root, RestrictInfo* condition, double& scale) {
  const auto* any = as<ScalarArrayOpExpr>(condition->clause);
  const Const* array = any != nullptr ? known_value(root, item<Expr>(any->args, 1)) : nullptr;
  if (array == nullptr) return condition;
  const ListSample sample = sample_of(array, longest_list_for_server);
  if (sample.size <= longest_list_for_server) return condition;
  scale *= sample.size / longest_list_for_server;

  Const* few = makeNode(Const);
  *few = *array;
  few->constvalue = PointerGetDatum(construct_array(sample.elements.data(), longest_list_for_server,
                                                    get_element_type(getBaseType(array->consttype)),
                                                    -1, false, TYPALIGN_INT));
  ScalarArrayOpExpr* any_of_few = makeNode(ScalarArrayOpExpr);
  *any_of_few = *any;
  any_of_few->args = list_make2(linitial(any->args), few);
  return make_simple_restrictinfo(root, as_expr(any_of_few));
}

}  // namespace

IndexProbes probes_of(PlannerInfo* root, const IndexOptInfo* index, int column, Expr* condition) {
  // The operand of the planner's own operator is no editdist_query, and a user may write it too.
  const auto takes_query = [&](Oid operation) {
    return strategy_of(index, column, operation) != weighted_strategy;
  };
  if (const auto* one = as<OpExpr>(condition)) {
    return {
        takes_query(one->opno) ? likely_queries(root, item<Expr>(one->args, 1)) : likely_queries(),
        1};
  }
  if (const auto* any = as<ScalarArrayOpExpr>(condition)) {
    return takes_query(any->opno) ? probes_of_list(root, item<Expr>(any->args, 1))
                                  : IndexProbes{likely_queries(), usual_array_length};
  }
  // The trie also serves IS NULL and IS NOT NULL, which the server's own estimate covers.
  Assert(IsA(condition, NullTest));
  return {};
}

double shorten_lists(PlannerInfo* root, IndexPath* path) {
  double scale = 1;
  List* clauses = NIL;
  for (const IndexClause* clause : each<IndexClause>(path->indexclauses)) {
    IndexClause* copy = makeNode(IndexClause);
    *copy = *clause;
    if (operator_class_of(path->indexinfo, clause->indexcol) != OperatorClass::other) {
      copy->indexquals = NIL;
      for (RestrictInfo* condition : each<RestrictInfo>(clause->indexquals)) {
        copy->indexquals = lappend(copy->indexquals, shortened(root, condition, scale));
      }
    }
    clauses = lappend(clauses, copy);
  }
  path->indexclauses = clauses;
  return scale;
}

}  // namespace editdist
