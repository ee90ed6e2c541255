#include "pg/conditions/field.h"

#include <utility>

#include "pg/expressions.h"

extern "C" {
#include "catalog/pg_type.h"
#include "optimizer/optimizer.h"
#include "utils/fmgroids.h"
}

namespace editdist {
namespace {

constexpr const Family* families[] = {&distance_family, &weighted_family, &score_family,
                                      &search_family};

bool finds_measure(Node* node, void* context) {
  if (node == nullptr) return false;
  if (const auto* clause = as<RestrictInfo>(node)) return mentions_measure(clause->clause);
  return as_measure_call(node) || compat::walk(node, finds_measure, context);
}

bool is_same_metric(Expr* a, Expr* b) {
  const std::optional<Metric> known = constant_metric(a);
  return known ? known == constant_metric(b) : equal(a, b);
}

}  // namespace

std::optional<MeasureCall> as_measure_call(const void* node) {
  const Call call(node);
  if (call.implementation == nullptr) return std::nullopt;
  for (const Family* family : families) {
    if (const std::optional<Field> field = family->field_of(call)) {
      return MeasureCall{call, family, *field};
    }
  }
  return std::nullopt;
}

bool mentions_measure(const void* node) { return finds_measure(as_node(node), nullptr); }

bool is_same_field(const Field& a, const Field& b) {
  const auto in_order = [&](int first) {
    return is_same_value(a.strings[0], b.strings[first]) &&
           is_same_value(a.strings[1], b.strings[1 - first]);
  };
  return is_same_metric(a.metric, b.metric) &&
         ((a.measure == b.measure && in_order(0)) ||
          (a.measure == converse_of(b.measure) && in_order(1)));
}

Expr* measured_string(const void* node) {
  const auto* call = as<FuncExpr>(node);
  switch (call != nullptr ? call->funcid : InvalidOid) {
    case F_LENGTH_TEXT:
    case F_CHAR_LENGTH_TEXT:
    case F_CHARACTER_LENGTH_TEXT:
      return item<Expr>(call->args, 0);
    // On char(n), length() ignores the padding that the cast to text removes.
    case F_LENGTH_BPCHAR:
    case F_CHAR_LENGTH_BPCHAR:
    case F_CHARACTER_LENGTH_BPCHAR:
      return cast_to(item<Expr>(call->args, 0), TEXTOID);
    default:
      return nullptr;
  }
}

Sides::Place Sides::place_of(Relids read) const {
  const bool reads_inner = bms_overlap(read, relations[inner_side]);
  if (bms_overlap(read, relations[outer_side])) return reads_inner ? Place::both : Place::outer;
  return reads_inner ? Place::inner : Place::neither;
}

Sides::Place Sides::place_of(const void* node) const {
  return place_of(pull_varnos(root, as_node(node)));
}

std::optional<Side> Sides::side_of(const void* node) const {
  switch (place_of(node)) {
    case Place::outer:
      return outer_side;
    case Place::inner:
      return inner_side;
    case Place::neither:
    case Place::both:
      break;
  }
  return std::nullopt;
}

std::optional<Field> Sides::orient(Field field) const {
  if (purpose == Purpose::estimate) return field;
  if (place_of(field.strings[0]) != Place::outer) {
    std::swap(field.strings[0], field.strings[1]);
    field.measure = converse_of(field.measure);
  }
  if (place_of(field.strings[outer_side]) != Place::outer) return std::nullopt;

  const Place other = place_of(field.strings[inner_side]);
  const Place metric = place_of(field.metric);
  const bool suits = purpose == Purpose::join ? other == Place::inner && metric != Place::both
                                              : other == Place::neither && metric == Place::neither;
  return suits ? std::optional(field) : std::nullopt;
}

}  // namespace editdist
