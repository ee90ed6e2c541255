#include "pg/join/clauses.h"

#include <tuple>

extern "C" {
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
}

namespace editdist {
namespace {

bool only_filters_output(const RestrictInfo* clause, const JoinShape& shape) {
  return IS_OUTER_JOIN(shape.type) && RINFO_IS_PUSHED_DOWN(clause, shape.joined);
}

// The one side that an expression on these relations reads. Relations outside the join are
// parameters, and the same for all its rows.
std::optional<Side> side_of(Relids relations, const JoinShape& shape) {
  const Relids read = bms_intersect(relations, shape.joined);
  if (bms_is_empty(read)) return std::nullopt;
  if (bms_is_subset(read, shape.outer)) return outer_side;
  if (bms_is_subset(read, shape.inner)) return inner_side;
  return std::nullopt;
}

// A spec with only the predicate filled in.
std::optional<JoinSpec> drive_with(PlannerInfo* root, RestrictInfo* clause,
                                   const JoinShape& shape) {
  if (clause->pseudoconstant || only_filters_output(clause, shape)) return std::nullopt;
  const std::optional<Predicate> predicate = recognise(clause->clause);
  if (!predicate) return std::nullopt;

  const auto relations = [&](const void* node) { return pull_varnos(root, as_node(node)); };
  const std::optional<Side> a = side_of(relations(predicate->a), shape);
  const std::optional<Side> b = side_of(relations(predicate->b), shape);
  if (!a || !b || *a == *b) return std::nullopt;

  const Relids varying = predicate->form == Predicate::Form::query
                             ? relations(predicate->b)
                             : relations(list_make2(predicate->threshold, predicate->metric));
  const bool varies = bms_overlap(varying, shape.joined);
  const std::optional<Side> threshold_side = varies ? side_of(varying, shape) : outer_side;
  if (!threshold_side) return std::nullopt;

  JoinSpec spec{};
  spec.type = shape.type;
  spec.inputs[*a].text = predicate->a;
  spec.inputs[*b].text = predicate->b;
  spec.predicate = clause->clause;
  spec.form = predicate->form;
  spec.exact = predicate->exact;
  spec.threshold = predicate->threshold;
  spec.metric = predicate->metric;
  spec.threshold_side = *threshold_side;
  spec.threshold_varies = varies;
  return spec;
}

// Adds the clause to the keys if it is an equality that a hash join could use.
bool add_equality(const RestrictInfo* clause, const JoinShape& shape, JoinSpec& spec) {
  if (!clause->can_join || !OidIsValid(clause->hashjoinoperator)) return false;
  const std::optional<Side> sides[] = {side_of(clause->left_relids, shape),
                                       side_of(clause->right_relids, shape)};
  RegProcedure hashes[2];
  if (!sides[0] || !sides[1] || *sides[0] == *sides[1] || !op_strict(clause->hashjoinoperator) ||
      !get_op_hash_functions(clause->hashjoinoperator, &hashes[0], &hashes[1])) {
    return false;
  }
  const auto* equality = as<OpExpr>(clause->clause);
  for (int i = 0; i < 2; ++i) {
    JoinSpec::Input& input = spec.inputs[*sides[i]];
    input.keys = lappend(input.keys, list_nth(equality->args, i));
    input.hash_functions = lappend_oid(input.hash_functions, hashes[i]);
    input.collations = lappend_oid(input.collations, equality->inputcollid);
  }
  spec.equalities = lappend(spec.equalities, clause->clause);
  return true;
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

}  // namespace

bool can_drive(PlannerInfo* root, RestrictInfo* clause, const JoinShape& shape) {
  return drive_with(root, clause, shape).has_value();
}

JoinClauses sort_join_clauses(PlannerInfo* root, List* clauses, RestrictInfo* driver,
                              const JoinShape& shape) {
  const std::optional<JoinSpec> driven = drive_with(root, driver, shape);
  if (!driven) elog(ERROR, "the predicate of a similarity join is no longer recognised");

  JoinClauses sorted{*driven, NIL, NIL};
  JoinSpec& spec = sorted.spec;
  for (RestrictInfo* clause : each<RestrictInfo>(in_evaluation_order(root, clauses))) {
    if (clause == driver) continue;
    if (clause->pseudoconstant) {
      spec.one_time_quals = lappend(spec.one_time_quals, clause->clause);
    } else if (only_filters_output(clause, shape)) {
      sorted.filters = lappend(sorted.filters, clause->clause);
    } else if (add_equality(clause, shape, spec)) {
      sorted.equalities = lappend(sorted.equalities, clause);
    } else {
      spec.join_quals = lappend(spec.join_quals, clause->clause);
    }
  }
  return sorted;
}

}  // namespace editdist
