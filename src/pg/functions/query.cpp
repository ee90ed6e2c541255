// The type editdist_query. Its three forms are kept for good:
//
//   stored  a varlena of: the bound (4 bytes, most significant first), the metric (1 byte, its
//           number in core/metric.h) and the pattern (the rest, in the server encoding)
//   binary  the same three fields, with the pattern in the client encoding
//   text    pattern~bound or pattern~bound,metric, split at the last ~
#include "pg/functions/query.h"

#include <algorithm>
#include <charconv>
#include <cstring>
#include <string_view>

#include "pg/boundary.h"
#include "pg/functions/arguments.h"
#include "pg/functions/distance.h"

extern "C" {
#include "libpq/pqformat.h"
#include "port/pg_bswap.h"
}

namespace editdist {
namespace {

constexpr std::size_t metric_offset = sizeof(uint32);
constexpr std::size_t pattern_offset = metric_offset + 1;

Bytes as_bytes(const char* data, std::size_t size) {
  return {reinterpret_cast<const std::uint8_t*>(data), size};
}

const char* as_chars(Bytes bytes) { return reinterpret_cast<const char*>(bytes.data()); }

[[noreturn]] void raise_syntax_error(const char* input) {
  ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
          errmsg("invalid input syntax for type %s: \"%s\"", "editdist_query", input),
          errhint("Write the string, \"~\" and k, and optionally a comma and the metric, as in "
                  "\"jon~2\" or \"jon~2,osa\"."));
}

Length parse_bound(std::string_view digits, const char* input) {
  const char* const end = digits.data() + digits.size();
  int32 k = 0;
  const auto [stop, error] = std::from_chars(digits.data(), end, k);
  if (error == std::errc::invalid_argument || stop != end) raise_syntax_error(input);
  if (error == std::errc::result_out_of_range) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("k must be between 0 and %d, not %.*s", PG_INT32_MAX,
                   static_cast<int>(digits.size()), digits.data()));
  }
  return checked_bound(k);
}

}  // namespace

ThresholdQuery read_query(Datum value) {
  const Bytes stored = bytes_of(value);
  uint32 bound;
  std::memcpy(&bound, stored.data(), sizeof bound);
  return {stored.subspan(pattern_offset), pg_ntoh32(bound),
          static_cast<Metric>(stored[metric_offset])};
}

Datum make_query(const ThresholdQuery& query) {
  const std::size_t size = VARHDRSZ + pattern_offset + query.pattern.size();
  auto* const value = static_cast<varlena*>(palloc(size));
  SET_VARSIZE(value, size);
  char* const stored = VARDATA(value);
  const uint32 bound = pg_hton32(query.bound);
  std::memcpy(stored, &bound, sizeof bound);
  stored[metric_offset] = static_cast<char>(query.metric);
  std::copy(query.pattern.begin(), query.pattern.end(), stored + pattern_offset);
  return PointerGetDatum(value);
}

EDITDIST_FUNCTION(editdist_query_make) {
  return make_query({bytes_of(PG_GETARG_DATUM(0)), checked_bound(PG_GETARG_INT32(1)),
                     checked_metric(PG_GETARG_DATUM(2))});
}

EDITDIST_FUNCTION(editdist_query_in) {
  const char* const input = PG_GETARG_CSTRING(0);
  const char* const tilde = std::strrchr(input, '~');
  if (tilde == nullptr) raise_syntax_error(input);
  const std::string_view options(tilde + 1);
  const std::size_t comma = options.find(',');
  const Length bound = parse_bound(options.substr(0, comma), input);
  const Metric metric = comma == std::string_view::npos ? Metric::levenshtein
                                                        : checked_metric(options.substr(comma + 1));
  return make_query({as_bytes(input, tilde - input), bound, metric});
}

EDITDIST_FUNCTION(editdist_query_out) {
  const auto [pattern, bound, metric] = read_query(PG_GETARG_DATUM(0));
  StringInfoData output;
  initStringInfo(&output);
  appendBinaryStringInfo(&output, as_chars(pattern), static_cast<int>(pattern.size()));
  appendStringInfo(&output, "~%d", static_cast<int>(bound));
  if (metric != Metric::levenshtein) appendStringInfo(&output, ",%s", name_of(metric));
  PG_RETURN_CSTRING(output.data);
}

EDITDIST_FUNCTION(editdist_query_recv) {
  auto* const message = reinterpret_cast<StringInfo>(PG_GETARG_POINTER(0));
  const Length bound = checked_bound(static_cast<int32>(pq_getmsgint(message, sizeof(int32))));
  const int metric = pq_getmsgbyte(message);
  if (metric >= std::ssize(all_metrics)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_BINARY_REPRESENTATION),
            errmsg("invalid metric %d in external \"editdist_query\" value", metric));
  }
  int size;
  const char* const pattern = pq_getmsgtext(message, message->len - message->cursor, &size);
  return make_query({as_bytes(pattern, size), bound, static_cast<Metric>(metric)});
}

EDITDIST_FUNCTION(editdist_query_send) {
  const auto [pattern, bound, metric] = read_query(PG_GETARG_DATUM(0));
  StringInfoData message;
  pq_begintypsend(&message);
  pq_sendint32(&message, bound);
  pq_sendbyte(&message, static_cast<uint8>(metric));
  pq_sendtext(&message, as_chars(pattern), static_cast<int>(pattern.size()));
  PG_RETURN_BYTEA_P(pq_endtypsend(&message));
}

}  // namespace editdist
