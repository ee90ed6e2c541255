// The type editdist_query, whose forms core/query.h describes.
#include "pg/functions/query.h"

#include <algorithm>

#include "pg/datums.h"
#include "pg/functions/arguments.h"
#include "pg/functions/distance.h"

extern "C" {
#include "libpq/pqformat.h"
}

namespace editdist {

ThresholdQuery read_query(Datum value) { return unpack_query(bytes_of(value)); }

Datum make_query(const ThresholdQuery& query) {
  const std::size_t size = VARHDRSZ + query_header_size + query.pattern.size();
  auto* const value = static_cast<varlena*>(palloc(size));
  SET_VARSIZE(value, size);
  auto* const stored = reinterpret_cast<std::uint8_t*>(VARDATA(value));
  std::ranges::copy(query_header(query), stored);
  std::ranges::copy(query.pattern, stored + query_header_size);
  return PointerGetDatum(value);
}

EDITDIST_FUNCTION(editdist_query_make) {
  return make_query({bytes_of(PG_GETARG_DATUM(0)), checked_bound(PG_GETARG_INT32(1)),
                     checked_metric(PG_GETARG_DATUM(2))});
}

EDITDIST_FUNCTION(editdist_query_in) {
  const char* const input = PG_GETARG_CSTRING(0);
  const auto [fault, query, culprit] = parse_query(input);
  switch (fault) {
    case QueryFault::none:
      return make_query(query);
    case QueryFault::syntax:
      errsave(fcinfo->context, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
              errmsg("invalid input syntax for type %s: \"%s\"", "editdist_query", input),
              errhint("Write the string, \"~\" and k, and optionally a comma and the metric, as in "
                      "\"jon~2\" or \"jon~2,osa\"."));
      break;
    case QueryFault::bound:
      errsave(fcinfo->context, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("k must be between 0 and %d, not %s", PG_INT32_MAX, clipped(culprit)));
      break;
    case QueryFault::metric:
      report_unknown_metric(culprit, fcinfo->context);
      break;
  }
  return Datum{0};  // The caller finds the error in its context.
}

EDITDIST_FUNCTION(editdist_query_out) {
  const auto [pattern, bound, metric] = read_query(PG_GETARG_DATUM(0));
  StringInfoData output;
  initStringInfo(&output);
  appendBinaryStringInfo(&output, as_string(pattern).data(), static_cast<int>(pattern.size()));
  appendStringInfo(&output, "~%d", static_cast<int>(bound));
  if (metric != Metric::levenshtein) appendStringInfo(&output, ",%s", name_of(metric));
  PG_RETURN_CSTRING(output.data);
}

EDITDIST_FUNCTION(editdist_query_recv) {
  auto* const message = pointer_at<StringInfoData>(fcinfo, 0);
  const ThresholdQuery header =
      unpack_query(as_bytes({pq_getmsgbytes(message, query_header_size), query_header_size}));
  const Length bound = checked_bound(static_cast<int32>(header.bound));
  if (fault_of(header) == QueryFault::metric) {
    ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
            errmsg("invalid metric %d in external \"editdist_query\" value",
                   static_cast<int>(header.metric)));
  }
  int size;
  const char* const pattern = pq_getmsgtext(message, message->len - message->cursor, &size);
  return make_query({as_bytes({pattern, static_cast<std::size_t>(size)}), bound, header.metric});
}

EDITDIST_FUNCTION(editdist_query_send) {
  const ThresholdQuery query = read_query(PG_GETARG_DATUM(0));
  StringInfoData message;
  pq_begintypsend(&message);
  pq_sendbytes(&message, as_string(query_header(query)).data(), query_header_size);
  pq_sendtext(&message, as_string(query.pattern).data(), static_cast<int>(query.pattern.size()));
  PG_RETURN_BYTEA_P(pq_endtypsend(&message));
}

}  // namespace editdist
