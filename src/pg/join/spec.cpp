#include "pg/join/spec.h"

#include <type_traits>

extern "C" {
#include "nodes/value.h"
}

namespace editdist {
namespace {

// The server fixes the references in custom_exprs, and only copies custom_private.
template <class Expression, class Data>
void visit_fields(JoinSpec& spec, Expression expression, Data data) {
  data(spec.type);
  for (JoinSpec::Input& input : spec.inputs) {
    expression(input.text);
    expression(input.keys);
    data(input.hash_functions);
    data(input.collations);
  }
  expression(spec.predicate);
  data(spec.form);
  data(spec.exact);
  expression(spec.threshold);
  expression(spec.metric);
  data(spec.threshold_side);
  data(spec.threshold_varies);
  expression(spec.equalities);
  expression(spec.join_quals);
  expression(spec.one_time_quals);
  data(spec.column_sources);
  data(spec.inner_is_partial);
}

}  // namespace

void store_spec(const JoinSpec& spec, CustomScan* scan) {
  JoinSpec fields = spec;
  scan->custom_exprs = scan->custom_private = NIL;
  visit_fields(
      fields, [&](void* node) { scan->custom_exprs = lappend(scan->custom_exprs, node); },
      [&]<class T>(T value) {
        if constexpr (std::is_pointer_v<T>) {
          scan->custom_private = lappend(scan->custom_private, value);
        } else {
          scan->custom_private =
              lappend(scan->custom_private, makeInteger(static_cast<int>(value)));
        }
      });
}

JoinSpec load_spec(const CustomScan* scan) {
  JoinSpec spec{};
  int expressions = 0;
  int data = 0;
  visit_fields(
      spec,
      [&]<class T>(T*& node) {
        node = static_cast<T*>(list_nth(scan->custom_exprs, expressions++));
      },
      [&]<class T>(T& value) {
        void* item = list_nth(scan->custom_private, data++);
        if constexpr (std::is_pointer_v<T>) {
          value = static_cast<T>(item);
        } else {
          value = static_cast<T>(intVal(item));
        }
      });
  return spec;
}

}  // namespace editdist
