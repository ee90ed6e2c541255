#include "pg/nearest/recognise.h"

#include <utility>

#include "pg/catalog.h"
#include "pg/conditions/field.h"
#include "pg/conditions/hazards.h"
#include "pg/expressions.h"
#include "pg/functions/distance.h"
#include "pg/functions/levenshtein.h"
#include "pg/functions/scores.h"
#include "pg/nearest/correlation.h"

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "optimizer/optimizer.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
}

namespace editdist {
namespace {

// Takes the measure of a call that compares a string of each row with one of each run.
bool take_measure(PlannerInfo* root, Expr* expression, NearestSpec& spec) {
  const Call call(expression);
  const PGFunction function = call.implementation;
  spec.metric = nullptr;
  if (function == editdist_distance || function == editdist_similarity) {
    spec.order = function == editdist_distance ? Order::distance : Order::similarity;
    spec.metric = call.argument(2);
  } else if (function == editdist_distance_operator || function == editdist_levenshtein) {
    spec.order = Order::distance;
    spec.metric = metric_constant(Metric::levenshtein);
  } else if (function == editdist_jaro_winkler || function == editdist_jaro) {
    spec.order = function == editdist_jaro ? Order::jaro : Order::jaro_winkler;
  } else if (function == editdist_word_similarity) {
    spec.order = Order::words;
  } else {
    return false;
  }
  spec.key = call.argument(0);
  spec.probe = call.argument(1);
  if (!is_fixed_for_row(root, spec.key)) std::swap(spec.key, spec.probe);
  return is_fixed_for_row(root, spec.key) && is_fixed_for_run(root, spec.probe) &&
         is_fixed_for_run(root, spec.metric) && may_vary(spec.probe);
}

// The function of the operator that puts the best value first.
Oid best_first(Order order) { return order == Order::distance ? F_INT4LT : F_FLOAT8GT; }

bool is_best_aggregate(const Node* node, const NearestSpec& spec) {
  if (!IsA(node, Aggref)) return !IsA(node, GroupingFunc);
  const Aggref* aggregate = castNode(Aggref, const_cast<Node*>(node));
  return aggregate->aggfnoid == (spec.order == Order::distance ? F_MIN_INT4 : F_MAX_FLOAT8) &&
         aggregate->aggfilter == nullptr &&
         equal(linitial_node(TargetEntry, aggregate->args)->expr, spec.measure);
}

// min() of a distance, or max() of a score, needs one best row.
bool take_aggregates(PlannerInfo* root, NearestSpec& spec) {
  List* const inputs =
      pull_var_clause(as_node(list_make2(root->processed_tlist, root->parse->havingQual)),
                      PVC_INCLUDE_AGGREGATES | PVC_RECURSE_WINDOWFUNCS | PVC_RECURSE_PLACEHOLDERS);
  if (inputs == NIL || !IsA(linitial(inputs), Aggref)) return false;
  List* const arguments = linitial_node(Aggref, inputs)->args;
  if (arguments == NIL) return false;
  spec.measure = linitial_node(TargetEntry, arguments)->expr;
  if (!take_measure(root, spec.measure, spec)) return false;
  for (const Node* input : each<Node>(inputs)) {
    if (!is_best_aggregate(input, spec)) return false;
  }
  spec.limit = as_expr(
      makeConst(INT8OID, -1, InvalidOid, sizeof(int64), Int64GetDatum(1), false, FLOAT8PASSBYVAL));
  return true;
}

bool take_order(PlannerInfo* root, NearestSpec& spec) {
  const Query* query = root->parse;
  // Each of these comes between the scan and the limit, and may drop, merge or look at rows.
  if (query->sortClause == NIL || query->limitCount == nullptr || query->distinctClause != NIL ||
      root->hasHavingQual || query->hasWindowFuncs || query->hasTargetSRFs) {
    return false;
  }
  SortGroupClause* first = linitial_node(SortGroupClause, query->sortClause);
  spec.measure = as_expr(get_sortgroupclause_expr(first, root->processed_tlist));
  spec.limit = as_expr(query->limitCount);
  spec.offset = as_expr(query->limitOffset);
  spec.with_ties =
      query->limitOption == LIMIT_OPTION_WITH_TIES || list_length(query->sortClause) > 1;
  spec.nulls_first = first->nulls_first;
  return take_measure(root, spec.measure, spec) &&
         get_opcode(first->sortop) == best_first(spec.order) &&
         is_fixed_for_run(root, list_make2(spec.limit, spec.offset));
}

// The best rows of a table are among the best of its partitions, but not so for a join.
bool take_limit(PlannerInfo* root, RelOptInfo* relation, NearestSpec& spec) {
  const Query* query = root->parse;
  const Relids whole = IS_OTHER_REL(relation) ? relation->top_parent_relids : relation->relids;
  if (!bms_is_subset(root->all_baserels, whole) || query->groupClause != NIL ||
      query->groupingSets != NIL ||
      !(query->hasAggs ? take_aggregates(root, spec) : take_order(root, spec))) {
    return false;
  }
  if (!IS_OTHER_REL(relation)) return true;
  spec.measure = as_expr(compat::translate_to_partition(root, as_node(spec.measure), relation));
  return take_measure(root, spec.measure, spec);
}

bool take_bound(PlannerInfo* root, Expr* condition, NearestSpec& spec) {
  // A capped sum implies a bound on each of its terms.
  if (is_andclause(condition)) {
    for (Expr* part : each<Expr>(castNode(BoolExpr, condition)->args)) {
      if (take_bound(root, part, spec)) return true;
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
  if (spec.key == nullptr) spec.key = bound->a;
  if (!is_same_value(spec.key, bound->a)) return false;
  spec.bound = bound;
  return true;
}

// `score >= floor`, however it is turned.
bool take_floor(PlannerInfo* root, Expr* condition, NearestSpec& spec) {
  const auto* comparison = as<OpExpr>(condition);
  const Oid function = comparison != nullptr ? get_opcode(comparison->opno) : InvalidOid;
  const bool is_turned = function == F_FLOAT8LE || function == F_FLOAT8LT;
  if (!is_turned && function != F_FLOAT8GE && function != F_FLOAT8GT) return false;

  NearestSpec floored = spec;
  floored.floor = item<Expr>(comparison->args, is_turned ? 0 : 1);
  if (!take_measure(root, item<Expr>(comparison->args, is_turned ? 1 : 0), floored) ||
      !is_fixed_for_run(root, floored.floor)) {
    return false;
  }
  if (spec.key != nullptr &&
      (floored.order != spec.order || !equal(floored.metric, spec.metric) ||
       !is_same_value(floored.key, spec.key) || !is_same_value(floored.probe, spec.probe))) {
    return false;
  }
  spec = floored;
  return true;
}

// Like a hash join, the node evaluates both sides whatever the other conditions say.
OpExpr* as_equality(PlannerInfo* root, Expr* condition) {
  auto* equality = as<OpExpr>(copyObjectImpl(condition));
  if (equality == nullptr || list_length(equality->args) != 2 || !may_vary(equality)) {
    return nullptr;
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
  return suits ? equality : nullptr;
}

}  // namespace

std::optional<NearestSpec> recognise_nearest(PlannerInfo* root, RelOptInfo* relation,
                                             List* conditions) {
  NearestSpec spec;
  if (NearestSpec limited; take_limit(root, relation, limited)) spec = limited;
  bool has_guard = false;
  for (const RestrictInfo* condition : each<RestrictInfo>(conditions)) {
    if (condition->pseudoconstant) continue;
    if (mentions_measure(condition->clause)) {
      if (!spec.bound) take_bound(root, condition->clause, spec);
    } else {
      has_guard = has_guard || may_vary(condition);
      if (OpExpr* equality = as_equality(root, condition->clause)) {
        spec.equalities = lappend(spec.equalities, equality);
      }
    }
  }
  for (const RestrictInfo* condition : each<RestrictInfo>(conditions)) {
    if (!spec.bound && spec.floor == nullptr) take_floor(root, condition->clause, spec);
  }
  if (spec.key == nullptr) return std::nullopt;
  // Loading evaluates the key also for rows that such a condition would keep from it.
  if (has_guard && may_fail(spec.key) && !can_attempt(spec.key)) return std::nullopt;
  return spec;
}

}  // namespace editdist
