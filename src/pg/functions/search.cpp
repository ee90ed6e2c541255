#include "pg/functions/search.h"

#include "core/search/excerpts.h"
#include "core/search/searcher.h"
#include "pg/datums.h"
#include "pg/functions/arguments.h"
#include "pg/functions/query.h"
#include "pg/functions/rows.h"

extern "C" {
#include "access/htup_details.h"
#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/tuplestore.h"
}

namespace editdist {
namespace {

// What a call site keeps from row to row.
struct SearchSite {
  explicit SearchSite(const Encoding& encoding) : searcher(encoding) {}

  Searcher searcher;
  RowType row_type;
};

[[noreturn]] void refuse_metric(std::string_view name) {
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("cannot search with metric \"%s\"", clipped(name)),
          errhint_metrics(is_searchable));
}

// Unlike checked_metric(), this suggests no metric that would be refused in its turn.
Metric checked_search_metric(Datum value) {
  const std::string_view name = as_string(bytes_of(value));
  const std::optional<Metric> metric = parse_metric(name);
  if (!metric || !is_searchable(*metric)) refuse_metric(name);
  return *metric;
}

bool contains(FunctionCallInfo fcinfo, Bytes pattern, Length bound, Metric metric) {
  const Bytes haystack = bytes_of(PG_GETARG_DATUM(0));
  Searcher& searcher = site_of<SearchSite>(fcinfo).searcher;
  return run_core([&] {
    searcher.set_pattern(pattern);
    return searcher.contains(haystack, bound, metric);
  });
}

// A row of editdist_search or editdist_best_match.
struct OccurrenceRow {
  OccurrenceRow(const Occurrence& occurrence, Bytes bytes)
      : match(text_datum(bytes)),
        values{Int32GetDatum(occurrence.start + 1), Int32GetDatum(occurrence.end),
               Int32GetDatum(occurrence.distance), match} {}

  Datum match;
  Datum values[4];
  bool nulls[4] = {};
};

}  // namespace

void check_search_metric(Metric metric) {
  if (!is_searchable(metric)) refuse_metric(name_of(metric));
}

EDITDIST_FUNCTION(editdist_contains) {
  const Length bound = checked_bound(PG_GETARG_INT32(2));
  const Metric metric = checked_search_metric(PG_GETARG_DATUM(3));
  PG_RETURN_BOOL(contains(fcinfo, bytes_of(PG_GETARG_DATUM(1)), bound, metric));
}

EDITDIST_FUNCTION(editdist_contains_query) {
  const auto [pattern, bound, metric] = read_query(PG_GETARG_DATUM(1));
  check_search_metric(metric);
  PG_RETURN_BOOL(contains(fcinfo, pattern, bound, metric));
}

EDITDIST_FUNCTION(editdist_search) {
  const Length bound = checked_bound(PG_GETARG_INT32(2));
  const Metric metric = checked_search_metric(PG_GETARG_DATUM(3));
  const bool overlapping = PG_GETARG_BOOL(4);
  const Bytes haystack = bytes_of(PG_GETARG_DATUM(0));
  const Bytes pattern = bytes_of(PG_GETARG_DATUM(1));
  const Encoding& encoding = server_encoding();
  Searcher& searcher = site_of<SearchSite>(fcinfo).searcher;
  ReturnSetInfo* const result = begin_rows(fcinfo, site_of<SearchSite>(fcinfo).row_type);
  run_core([&] {
    searcher.set_pattern(pattern);
    Excerpts excerpts(haystack, encoding, searcher.longest_match(bound, metric));
    const OccurrenceSink put_row = [&excerpts, result](const Occurrence& occurrence) {
      const Bytes match = excerpts.of(occurrence);
      run_server([&] {
        CHECK_FOR_INTERRUPTS();
        OccurrenceRow row(occurrence, match);
        tuplestore_putvalues(result->setResult, result->setDesc, row.values, row.nulls);
        pfree(DatumGetPointer(row.match));
      });
    };
    if (overlapping) {
      searcher.find_all(haystack, bound, metric, put_row);
    } else {
      searcher.find_disjoint(haystack, bound, metric, put_row);
    }
  });
  return 0;
}

EDITDIST_FUNCTION(editdist_best_match) {
  const Metric metric = checked_search_metric(PG_GETARG_DATUM(2));
  const Bytes haystack = bytes_of(PG_GETARG_DATUM(0));
  const Bytes pattern = bytes_of(PG_GETARG_DATUM(1));
  const Encoding& encoding = server_encoding();
  Searcher& searcher = site_of<SearchSite>(fcinfo).searcher;
  const std::optional<Occurrence> best = run_core([&] {
    searcher.set_pattern(pattern);
    return searcher.find_best(haystack, metric);
  });
  if (!best) PG_RETURN_NULL();
  const Bytes match =
      run_core([&] { return Excerpts(haystack, encoding, best->length()).of(*best); });
  OccurrenceRow row(*best, match);
  return HeapTupleGetDatum(
      heap_form_tuple(site_of<SearchSite>(fcinfo).row_type.of(fcinfo), row.values, row.nulls));
}

}  // namespace editdist
