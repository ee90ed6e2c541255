#include "pg/nearest/bounds.h"

#include <utility>

#include "pg/conditions/hazards.h"
#include "pg/expressions.h"
#include "pg/functions/search.h"
#include "pg/nearest/correlation.h"
#include "pg/nearest/order.h"

extern "C" {
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
}

namespace editdist {

bool take_bound(PlannerInfo* root, Expr* condition, RowLookup& lookup) {
  // A capped sum implies a bound on each of its terms.
  if (is_andclause(condition)) {
    for (Expr* part : each<Expr>(castNode(BoolExpr, condition)->args)) {
      if (take_bound(root, part, lookup)) return true;
    }
  }
  std::optional<Predicate> bound = recognise(condition);
  if (!bound) return false;
  if (bound->form != Predicate::Form::query && !is_fixed_for_row(root, bound->a)) {
    std::swap(bound->a, bound->b);
  }
  if (!is_fixed_for_row(root, bound->a) || !may_vary(bound->b) ||
      !is_fixed_for_run(root, list_make3(bound->b, bound->threshold, bound->metric))) {
    return false;
  }
  if (lookup.key == nullptr) lookup.key = bound->a;
  if (!is_same_value(lookup.key, bound->a)) return false;
  lookup.bound = bound;
  return true;
}

bool take_floor(PlannerInfo* root, Expr* condition, RowLookup& lookup) {
  const auto* comparison = as<OpExpr>(condition);
  const Oid function = comparison != nullptr ? get_opcode(comparison->opno) : InvalidOid;
  const bool is_turned = function == F_FLOAT8LE || function == F_FLOAT8LT;
  if (!is_turned && function != F_FLOAT8GE && function != F_FLOAT8GT) return false;

  RowLookup floored = lookup;
  floored.floor = item<Expr>(comparison->args, is_turned ? 0 : 1);
  if (!take_measure(root, item<Expr>(comparison->args, is_turned ? 1 : 0), floored) ||
      !is_fixed_for_run(root, floored.floor)) {
    return false;
  }
  if (lookup.key != nullptr &&
      (floored.order != lookup.order || !equal(floored.metric, lookup.metric) ||
       !is_same_value(floored.key, lookup.key) || !is_same_value(floored.probe, lookup.probe))) {
    return false;
  }
  lookup = floored;
  return true;
}

bool take_search(PlannerInfo* root, Expr* condition, RowLookup& lookup) {
  const Call call(condition);
  const bool has_query = call.implementation == editdist_contains_query;
  if (!has_query && call.implementation != editdist_contains &&
      call.implementation != editdist_contains_words) {
    return false;
  }
  const Predicate bound = has_query
                              ? predicate_of_match(call)
                              : Predicate{Predicate::Form::bound, call.argument(0),
                                          call.argument(1), call.argument(2), call.argument(3)};
  List* const query = list_make3(bound.b, bound.threshold, bound.metric);
  if (is_fixed_for_row(root, bound.a) && is_fixed_for_run(root, query) && may_vary(query)) {
    lookup.kind = RowLookup::Kind::texts;
    lookup.key = bound.a;
  } else if (is_fixed_for_row(root, query) && is_fixed_for_run(root, bound.a) &&
             may_vary(bound.a)) {
    lookup.kind = RowLookup::Kind::patterns;
    lookup.key = bound.b;
    lookup.probe = bound.a;
  } else {
    return false;
  }
  lookup.bound = bound;
  return true;
}

bool take_equality(PlannerInfo* root, Expr* condition, RowLookup& lookup) {
  auto* equality = as<OpExpr>(copyObjectImpl(condition));
  if (equality == nullptr || list_length(equality->args) != 2 || !may_vary(equality)) {
    return false;
  }
  if (!is_fixed_for_row(root, linitial(equality->args))) {
    equality->opno = get_commutator(equality->opno);
    equality->opfuncid = InvalidOid;
    std::swap(linitial(equality->args), lsecond(equality->args));
  }
  RegProcedure row_hash = InvalidOid;
  RegProcedure run_hash = InvalidOid;
  const bool suits =
      OidIsValid(equality->opno) && is_fixed_for_row(root, linitial(equality->args)) &&
      is_fixed_for_run(root, lsecond(equality->args)) &&
      op_hashjoinable(equality->opno, exprType(item<Node>(equality->args, 0))) &&
      op_strict(equality->opno) && get_op_hash_functions(equality->opno, &row_hash, &run_hash);
  if (suits) lookup.equalities = lappend(list_copy(lookup.equalities), equality);
  return suits;
}

bool take_one_sided(PlannerInfo* root, Expr* condition, RowLookup& lookup) {
  const bool is_of_row = is_fixed_for_row(root, condition);
  if (!is_of_row && !is_fixed_for_run(root, condition)) return false;
  Expr* sides[2] = {boolean_test(condition, IS_TRUE), as_expr(makeBoolConst(true, false))};
  if (!is_of_row) std::swap(sides[0], sides[1]);
  lookup.equalities = lappend(list_copy(lookup.equalities),
                              make_opclause(BooleanEqualOperator, BOOLOID, false, sides[0],
                                            sides[1], InvalidOid, InvalidOid));
  return true;
}

}  // namespace editdist
