// editdist_components.
#include "core/cluster/components.h"

#include "pg/boundary.h"
#include "pg/functions/rows.h"

extern "C" {
#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/array.h"
}

namespace editdist {
namespace {

int checked_length(ArrayType* array, const char* name) {
  if (ARR_NDIM(array) > 1) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s must have one dimension, not %d", name, ARR_NDIM(array)));
  }
  return ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
}

// Elements pair up by position, whatever the lower bounds of the arrays.
Components* components_of(ArrayType* a, ArrayType* b, MemoryContext context) {
  const int a_length = checked_length(a, "a");
  const int b_length = checked_length(b, "b");
  if (a_length != b_length) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("a and b must have the same length, not %d and %d", a_length, b_length));
  }
  auto* const components = make_in<Components>(context, a_length);
  ArrayIterator a_elements = array_create_iterator(a, 0, nullptr);
  ArrayIterator b_elements = array_create_iterator(b, 0, nullptr);
  Datum from = 0;
  Datum to = 0;
  bool from_is_null = false;
  bool to_is_null = false;
  while (array_iterate(a_elements, &from, &from_is_null) &&
         array_iterate(b_elements, &to, &to_is_null)) {
    CHECK_FOR_INTERRUPTS();
    if (from_is_null || to_is_null) continue;
    run_core([&] { components->add_edge(DatumGetInt64(from), DatumGetInt64(to)); });
  }
  run_core([&] { components->solve(); });
  return components;
}

void begin_components(FunctionCallInfo fcinfo) {
  FuncCallContext* const call = SRF_FIRSTCALL_INIT();
  Components* const components = components_of(PG_GETARG_ARRAYTYPE_P(0), PG_GETARG_ARRAYTYPE_P(1),
                                               call->multi_call_memory_ctx);
  call->user_fctx = components;
  call->max_calls = components->vertices().size();
  MemoryContext previous = MemoryContextSwitchTo(call->multi_call_memory_ctx);
  call->tuple_desc = result_row_type(fcinfo);
  MemoryContextSwitchTo(previous);
}

}  // namespace

EDITDIST_FUNCTION(editdist_components) {
  if (SRF_IS_FIRSTCALL()) begin_components(fcinfo);
  FuncCallContext* const call = SRF_PERCALL_SETUP();
  if (call->call_cntr == call->max_calls) SRF_RETURN_DONE(call);
  const auto [id, cluster] = static_cast<Components*>(call->user_fctx)->vertices()[call->call_cntr];
  Datum values[] = {Int64GetDatum(id), Int64GetDatum(cluster)};
  bool nulls[std::size(values)] = {};
  SRF_RETURN_NEXT(call, HeapTupleGetDatum(heap_form_tuple(call->tuple_desc, values, nulls)));
}

}  // namespace editdist
