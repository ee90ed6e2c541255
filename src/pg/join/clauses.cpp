#include "pg/join/clauses.h"

#include <tuple>

#include "pg/boundary.h"
#include "pg/conditions/hazards.h"
#include "pg/conditions/implied.h"
#include "pg/join/arms.h"

extern "C" {
#include "nodes/makefuncs.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
}

namespace editdist {
namespace {

bool only_filters_output(const RestrictInfo* clause, const JoinShape& shape) {
  return IS_OUTER_JOIN(shape.type) && RINFO_IS_PUSHED_DOWN(clause, shape.joined);
}

// The server's order of evaluation: by security level, then cheapest first, then as written.
List* in_evaluation_order(PlannerInfo* root, List* clauses) {
  const auto rank = [&](RestrictInfo* clause) {
    QualCost cost;
    cost_qual_eval_node(&cost, as_node(clause), root);
    return std::tuple(clause->security_level, cost.per_tuple);
  };
  List* sorted = NIL;
  for (RestrictInfo* clause : each<RestrictInfo>(clauses)) {
    int at = list_length(sorted);
    while (at > 0 && rank(clause) < rank(item<RestrictInfo>(sorted, at - 1))) --at;
    sorted = list_insert_nth(sorted, at, clause);
  }
  return sorted;
}

void add_equality(const Sides& sides, const OpExpr* equality, ArmSpec& arm) {
  RegProcedure hashes[2];
  get_op_hash_functions(equality->opno, &hashes[0], &hashes[1]);
  const Side first = sides.side_of(linitial(equality->args)).value_or(outer_side);
  for (const int i : {0, 1}) {
    ArmSpec::Input& input = arm.inputs[i == 0 ? first : opposite(first)];
    input.keys = lappend(input.keys, list_nth(equality->args, i));
    input.hash_functions = lappend_oid(input.hash_functions, hashes[i]);
    input.collations = lappend_oid(input.collations, equality->inputcollid);
  }
}

void add_fields(const Sides& sides, std::span<const Cap> caps, ArmSpec& arm) {
  arm.predicates = clauses_of(caps);
  const Translation translation = caps.empty()
                                      ? translate(sides, list_make1(makeBoolConst(true, false)), {})
                                      : translate(sides, caps);
  arm.formula = formula_constant(translation.formula);
  arm.parameters = translation.parameters;
  for (const Side side : both_sides) arm.inputs[side].parameters = translation.row_parameters[side];

  for (const Cap& cap : caps) {
    arm.measure = cap.field.measure;
    for (const Side side : both_sides) {
      arm.inputs[side].strings = lappend(arm.inputs[side].strings, cap.field.strings[side]);
    }
    if (const std::optional<Side> side = sides.side_of(cap.field.metric)) {
      arm.inputs[*side].metric = cap.field.metric;
    } else {
      arm.metrics = lappend(arm.metrics, cap.field.metric);
    }
  }
}

bool may_raise(const void* expression) { return may_fail(expression) && !can_attempt(expression); }

// A condition on one side, which a nested loop would test before the key's own, keeps the rows that
// it rejects from the key's expressions.
void add_guards(const Sides& sides, const PlannedArm& planned, ArmSpec& arm) {
  List* keyed = list_concat_copy(arm.predicates, arm.equalities);
  for (Expr* condition : each<Expr>(planned.conditions)) {
    if ((keyed = list_delete_ptr(keyed, condition)) == NIL) break;
    const std::optional<Side> side = sides.side_of(condition);
    if (!side || !can_repeat(condition)) continue;
    ArmSpec::Input& input = arm.inputs[*side];
    // It may have a guard of its own that reads both sides.
    if (may_raise(condition) &&
        !may_raise(list_make4(input.keys, input.strings, input.metric, input.parameters))) {
      continue;
    }
    input.guards = lappend(input.guards, condition);
  }
}

ArmSpec make_arm(const Sides& sides, const PlannedArm& planned, List* matching) {
  ArmSpec arm{};
  arm.equalities = planned.equalities;
  for (Expr* equality : each<Expr>(planned.equalities)) {
    add_equality(sides, castNode(OpExpr, equality), arm);
  }
  add_fields(sides, planned.caps, arm);
  add_guards(sides, planned, arm);
  for (Expr* condition : each<Expr>(list_difference_ptr(planned.conditions, matching))) {
    arm.test = lappend(arm.test, bounded_equivalent(sides.root, condition));
  }
  return arm;
}

}  // namespace

List* matching_conditions(const JoinShape& shape, List* clauses) {
  List* conditions = NIL;
  for (RestrictInfo* clause : each<RestrictInfo>(in_evaluation_order(shape.sides.root, clauses))) {
    if (!clause->pseudoconstant && !only_filters_output(clause, shape)) {
      conditions = lappend(conditions, clause->clause);
    }
  }
  return conditions;
}

JoinSpec make_spec(const JoinShape& shape, List* clauses, List* arms) {
  JoinSpec spec{};
  spec.type = shape.type;
  List* const matching = matching_conditions(shape, clauses);
  spec.conditions = matching;
  spec.arms = allocate_array<ArmSpec>(list_length(arms));
  for (int i = 0; i < list_length(arms); ++i) {
    spec.arms[i] = make_arm(shape.sides, *item<PlannedArm>(arms, i), matching);
  }

  List* const sole_predicates = spec.arms.size() == 1 ? spec.arms.front().predicates : NIL;
  for (Expr* condition : each<Expr>(matching)) {
    if (list_length(sole_predicates) == 1 && condition == linitial(sole_predicates)) {
      spec.predicate = bounded_equivalent(shape.sides.root, condition);
      continue;
    }
    // Several arms may find one pair, and a volatile condition must see it once.
    const bool is_last = spec.arms.size() > 1 ? contain_volatile_functions(as_node(condition))
                                              : spec.predicate != nullptr;
    List*& quals = is_last ? spec.last_quals : spec.first_quals;
    quals = lappend(quals, bounded_equivalent(shape.sides.root, condition));
  }

  for (RestrictInfo* clause : each<RestrictInfo>(in_evaluation_order(shape.sides.root, clauses))) {
    if (clause->pseudoconstant) {
      spec.one_time_quals = lappend(spec.one_time_quals, clause->clause);
    } else if (only_filters_output(clause, shape)) {
      spec.filters = lappend(spec.filters, clause->clause);
    }
  }
  return spec;
}

}  // namespace editdist
