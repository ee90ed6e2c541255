#include "pg/nearest/recognise.h"

#include "pg/boundary.h"
#include "pg/conditions/field.h"
#include "pg/conditions/hazards.h"
#include "pg/conditions/implied.h"
#include "pg/estimates/clauses.h"
#include "pg/nearest/bounds.h"
#include "pg/nearest/correlation.h"
#include "pg/nearest/order.h"

extern "C" {
#include "optimizer/restrictinfo.h"
}

namespace editdist {
namespace {

// Each lookup has an index of all the rows.
constexpr int most_lookups = 16;
constexpr int most_trials = 200;

// A search in order tests rows until enough pass. Where fewer pass than this, it is quicker to
// look for those that do.
constexpr Selectivity least_ordered_selectivity = 1.0 / 256;

// Can it be evaluated where the plain plan would not?
bool can_be_guarded(const RowLookup& lookup) {
  List* const of_row = row_expressions(lookup);
  List* const of_run = run_expressions(lookup);
  return (!may_fail(of_row) || can_attempt(of_row)) &&
         (!may_fail(of_run) || can_attempt_with_parameters(of_run));
}

// Finds a lookup for each alternative of a condition with OR or a vote.
class LookupSearch {
 public:
  LookupSearch(PlannerInfo* root, const RelOptInfo* relation, const RowLookup& common)
      : root_(root), relation_(relation), estimator_(root) {
    for (Expr* equality : each<Expr>(common.equalities)) narrow(common_, equality, take_equality);
  }

  // A list of RowLookups that together find all rows that pass the conjuncts, or NIL.
  List* search(List* conjuncts) {
    check_stack_depth();
    CHECK_FOR_INTERRUPTS();
    if (++trials_ > most_trials) return NIL;
    RowLookup lookup = common_;
    bool is_narrowed = false;
    for (const Conjunct* conjunct : each<Conjunct>(conjuncts)) {
      Expr* const clause = conjunct->clause;
      if (clause == nullptr) continue;
      if (!mentions_measure(clause)) {
        is_narrowed = narrow(lookup, clause, take_equality) || is_narrowed;
      } else if (lookup.key == nullptr) {
        take_key(lookup, clause);
      }
    }
    if (lookup.key != nullptr) return list_of(lookup);
    for (int i = 0; i < list_length(conjuncts); ++i) {
      if (List* lookups = split(conjuncts, i); lookups != NIL) return lookups;
    }
    for (const Conjunct* conjunct : each<Conjunct>(conjuncts)) {
      is_narrowed = is_narrowed || (conjunct->clause != nullptr &&
                                    narrow(lookup, conjunct->clause, take_one_sided));
    }
    lookup.kind = RowLookup::Kind::none;
    return is_narrowed ? list_of(lookup) : NIL;
  }

 private:
  static List* list_of(const RowLookup& lookup) {
    return list_make1(new (palloc(sizeof lookup)) RowLookup(lookup));
  }

  bool narrow(RowLookup& lookup, Expr* clause,
              bool (*take)(PlannerInfo*, Expr*, RowLookup&)) const {
    RowLookup narrower = lookup;
    narrower.is_guarded = true;
    if (!take(root_, clause, narrower) || !can_be_guarded(narrower)) return false;
    lookup = narrower;
    return true;
  }

  void take_key(RowLookup& lookup, Expr* clause) const {
    if (narrow(lookup, clause, take_bound) || narrow(lookup, clause, take_floor) ||
        narrow(lookup, clause, take_search) || is_orclause(clause)) {
      return;
    }
    if (const RestrictInfo* implied =
            implied_clause(root_, make_simple_restrictinfo(root_, clause), relation_)) {
      narrow(lookup, implied->clause, take_bound);
    }
  }

  List* split(List* conjuncts, int position) {
    const Conjunct& conjunct = *item<Conjunct>(conjuncts, position);
    if (conjunct.clause != nullptr && !may_vary(conjunct.clause)) return NIL;
    List* const others = list_delete_nth_cell(list_copy(conjuncts), position);
    List* lookups = NIL;
    for (List* alternative : each<List>(alternatives_of(root_, conjunct, estimator_))) {
      List* const own = search(list_concat_copy(alternative, others));
      lookups = list_concat(lookups, own);
      if (own == NIL || list_length(lookups) > most_lookups) return NIL;
    }
    return lookups;
  }

  PlannerInfo* root_;
  const RelOptInfo* relation_;
  ClauseEstimator estimator_;
  RowLookup common_;
  int trials_ = 0;
};

NearestSpec spec_of(const List* lookups) {
  const NearestSpec spec{allocate_array<RowLookup>(list_length(lookups))};
  for (int i = 0; i < list_length(lookups); ++i) spec.lookups[i] = *item<RowLookup>(lookups, i);
  return spec;
}

}  // namespace

std::optional<NearestSpec> recognise_nearest(PlannerInfo* root, RelOptInfo* relation,
                                             List* conditions) {
  RowLookup lookup;
  if (RowLookup limited; take_limit(root, relation, limited)) lookup = limited;
  List* measured = NIL;
  bool has_guard = false;
  for (const RestrictInfo* condition : each<RestrictInfo>(conditions)) {
    if (condition->pseudoconstant) continue;
    if (mentions_measure(condition->clause)) {
      measured = lappend(measured, condition->clause);
      if (!lookup.bound) take_bound(root, condition->clause, lookup);
    } else {
      has_guard = has_guard || may_vary(condition);
      take_equality(root, condition->clause, lookup);
    }
  }
  for (Expr* clause : each<Expr>(measured)) {
    if (!lookup.bound && lookup.floor == nullptr) take_floor(root, clause, lookup);
  }

  for (Expr* clause : each<Expr>(lookup.bound || lookup.floor != nullptr ? NIL : measured)) {
    if (!may_vary(clause)) continue;
    const List* lookups = LookupSearch(root, relation, lookup).search(conjuncts_of(clause));
    if (lookups != NIL &&
        (lookup.key == nullptr || ClauseEstimator(root).rank(clause) < least_ordered_selectivity)) {
      return spec_of(lookups);
    }
    // With no other condition on the run, the plain plan too evaluates all of it for every row.
    if (lookup.key == nullptr && !has_guard && list_length(measured) == 1 &&
        take_search(root, clause, lookup)) {
      break;
    }
  }

  if (lookup.key == nullptr) return std::nullopt;
  // Loading evaluates the key also for rows that such a condition would keep from it.
  if (has_guard && may_fail(lookup.key) && !can_attempt(lookup.key)) return std::nullopt;
  return spec_of(list_make1(&lookup));
}

}  // namespace editdist
