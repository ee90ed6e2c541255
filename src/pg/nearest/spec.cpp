#include "pg/nearest/spec.h"

namespace editdist {
namespace {

constexpr int no_bound = -1;
constexpr double whole_share = 1 << 30;

enum Place { order_place, ties_place, nulls_place, form_place, share_place };

// Visits each expression, in the order of the list.
template <class Visit>
void visit_expressions(NearestSpec& spec, Visit visit) {
  for (Expr** each : {&spec.key, &spec.probe, &spec.metric, &spec.measure, &spec.limit,
                      &spec.offset, &spec.floor}) {
    visit(*each);
  }
  if (!spec.bound) return;
  for (Expr** each : {&spec.bound->b, &spec.bound->threshold, &spec.bound->metric}) visit(*each);
}

}  // namespace

List* expressions_of(const NearestSpec& spec) {
  NearestSpec copy = spec;
  List* expressions = NIL;
  visit_expressions(copy, [&](Expr* each) { expressions = lappend(expressions, each); });
  return list_concat(expressions, spec.equalities);
}

List* fields_of(const NearestSpec& spec) {
  return list_make5_int(static_cast<int>(spec.order), spec.with_ties, spec.nulls_first,
                        spec.bound ? static_cast<int>(spec.bound->form) : no_bound,
                        static_cast<int>(spec.memory_share * whole_share));
}

NearestSpec nearest_spec(const CustomScan* plan) {
  const auto field = [&](Place place) { return list_nth_int(plan->custom_private, place); };
  NearestSpec spec;
  spec.order = static_cast<Order>(field(order_place));
  spec.with_ties = field(ties_place) != 0;
  spec.nulls_first = field(nulls_place) != 0;
  spec.memory_share = field(share_place) / whole_share;
  if (field(form_place) != no_bound) {
    spec.bound.emplace().form = static_cast<Predicate::Form>(field(form_place));
  }
  int next = 0;
  visit_expressions(spec, [&](Expr*& each) { each = item<Expr>(plan->custom_exprs, next++); });
  spec.equalities = list_copy_tail(plan->custom_exprs, next);
  return spec;
}

}  // namespace editdist
