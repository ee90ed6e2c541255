#include "pg/nearest/spec.h"

#include <algorithm>

#include "pg/boundary.h"

namespace editdist {
namespace {

constexpr int no_bound = -1;
constexpr double whole_share = 1 << 30;

// The fields of the node come first, and then a list for each lookup.
enum NodePlace { share_place, load_place };
enum Place { kind_place, order_place, ties_place, nulls_place, form_place, guard_place };

// Visits each expression, in the order of the list.
template <class Visit>
void visit_expressions(RowLookup& lookup, Visit visit) {
  for (Expr** each : {&lookup.key, &lookup.probe, &lookup.metric, &lookup.measure, &lookup.limit,
                      &lookup.offset, &lookup.floor}) {
    visit(*each);
  }
  if (!lookup.bound) return;
  Predicate& bound = *lookup.bound;
  for (Expr** each : {&bound.b, &bound.threshold, &bound.metric}) visit(*each);
}

List* with_side(List* expressions, const RowLookup& lookup, int side, bool has_bound) {
  for (const OpExpr* equality : each<OpExpr>(lookup.equalities)) {
    expressions = lappend(expressions, list_nth(equality->args, side));
  }
  if (!has_bound || !lookup.bound) return expressions;
  return list_concat(expressions,
                     list_make3(lookup.bound->b, lookup.bound->threshold, lookup.bound->metric));
}

RowLookup read_lookup(const List* fields, List* expressions) {
  const auto field = [&](Place place) { return list_nth_int(fields, place); };
  RowLookup lookup;
  lookup.kind = static_cast<RowLookup::Kind>(field(kind_place));
  lookup.order = static_cast<Order>(field(order_place));
  lookup.with_ties = field(ties_place) != 0;
  lookup.nulls_first = field(nulls_place) != 0;
  lookup.is_guarded = field(guard_place) != 0;
  if (field(form_place) != no_bound) {
    lookup.bound.emplace().form = static_cast<Predicate::Form>(field(form_place));
  }
  int next = 0;
  visit_expressions(lookup, [&](Expr*& each) { each = item<Expr>(expressions, next++); });
  lookup.equalities = list_copy_tail(expressions, next);
  return lookup;
}

}  // namespace

List* row_expressions(const RowLookup& lookup) {
  return with_side(list_make1(lookup.key), lookup, 0, lookup.kind == RowLookup::Kind::patterns);
}

List* run_expressions(const RowLookup& lookup) {
  return with_side(
      list_make5(lookup.probe, lookup.metric, lookup.limit, lookup.offset, lookup.floor), lookup, 1,
      lookup.kind != RowLookup::Kind::patterns);
}

List* expressions_of(const NearestSpec& spec) {
  List* all = NIL;
  for (RowLookup lookup : spec.lookups) {
    List* own = NIL;
    visit_expressions(lookup, [&](Expr* each) { own = lappend(own, each); });
    all = lappend(all, list_concat(own, lookup.equalities));
  }
  return all;
}

List* fields_of(const NearestSpec& spec) {
  List* all = list_make1(list_make2_int(static_cast<int>(spec.memory_share * whole_share),
                                        static_cast<int>(std::min(spec.load_scans, whole_share))));
  for (const RowLookup& lookup : spec.lookups) {
    List* own = list_make5_int(static_cast<int>(lookup.kind), static_cast<int>(lookup.order),
                               lookup.with_ties, lookup.nulls_first,
                               lookup.bound ? static_cast<int>(lookup.bound->form) : no_bound);
    all = lappend(all, lappend_int(own, lookup.is_guarded));
  }
  return all;
}

NearestSpec nearest_spec(const CustomScan* plan) {
  const List* own = item<List>(plan->custom_private, 0);
  const NearestSpec spec{allocate_array<RowLookup>(list_length(plan->custom_exprs)),
                         list_nth_int(own, share_place) / whole_share,
                         static_cast<double>(list_nth_int(own, load_place))};
  for (int i = 0; i < std::ssize(spec.lookups); ++i) {
    spec.lookups[i] =
        read_lookup(item<List>(plan->custom_private, i + 1), item<List>(plan->custom_exprs, i));
  }
  return spec;
}

}  // namespace editdist
