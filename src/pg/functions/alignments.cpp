// editdist_align, and editdist_alignments, which finds each row only when it is asked for.
#include "core/align/alignments.h"

#include "core/align/script.h"
#include "pg/datums.h"
#include "pg/functions/aligning.h"

extern "C" {
#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/builtins.h"
}

namespace editdist {
namespace {

Datum row_of(const Alignment& alignment, TupleDesc type) {
  Datum values[] = {text_datum(alignment.source), text_datum(alignment.ops),
                    text_datum(alignment.target)};
  bool nulls[std::size(values)] = {};
  return HeapTupleGetDatum(heap_form_tuple(type, values, nulls));
}

void begin_alignments(FunctionCallInfo fcinfo) {
  const int32 max_count = PG_GETARG_INT32(2);
  if (max_count < 0) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("max_count must be between 0 and %d, not %d", PG_INT32_MAX, max_count));
  }
  FuncCallContext* const call = SRF_FIRSTCALL_INIT();
  call->max_calls = max_count;
  if (max_count == 0) return;

  const Bytes a = checked_string(PG_GETARG_DATUM(0), "a");
  const Bytes b = checked_string(PG_GETARG_DATUM(1), "b");
  auto* const alignments =
      make_in<Alignments>(call->multi_call_memory_ctx, a, b, server_encoding());
  if (alignments->is_too_distant()) {
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("a and b are too far apart to list their alignments"),
            errdetail("For strings of these lengths the distance may be at most %d.",
                      static_cast<int>(Alignments::max_distance(alignments->gap()))),
            errhint("editdist_align() finds one alignment at any distance."));
  }
  call->user_fctx = alignments;
  MemoryContext previous = MemoryContextSwitchTo(call->multi_call_memory_ctx);
  call->tuple_desc = result_row_type(fcinfo);
  MemoryContextSwitchTo(previous);
}

}  // namespace

EDITDIST_FUNCTION(editdist_align) {
  const Bytes a = checked_string(PG_GETARG_DATUM(0), "a");
  const Bytes b = checked_string(PG_GETARG_DATUM(1), "b");
  auto& site = site_of<AligningSite>(fcinfo);
  TupleDesc type = site.row_type.of(fcinfo);
  return run_core([&] {
    Steps path;
    with_characters(a, b, site.encoding, [&](auto source, auto target) {
      trace_script(source, target, Metric::levenshtein, site.workspace, path);
    });
    Alignment alignment;
    alignment.assign(path, a, b, site.encoding);
    Datum row = 0;
    run_server([&] { row = row_of(alignment, type); });
    return row;
  });
}

EDITDIST_FUNCTION(editdist_alignments) {
  if (SRF_IS_FIRSTCALL()) begin_alignments(fcinfo);
  FuncCallContext* const call = SRF_PERCALL_SETUP();
  if (call->call_cntr < call->max_calls) {
    auto* const alignments = static_cast<Alignments*>(call->user_fctx);
    if (const Alignment* const alignment = run_core([&] { return alignments->next(); })) {
      SRF_RETURN_NEXT(call, row_of(*alignment, call->tuple_desc));
    }
  }
  SRF_RETURN_DONE(call);
}

}  // namespace editdist
