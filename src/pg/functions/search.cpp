#include "pg/functions/search.h"

#include "core/search/excerpts.h"
#include "core/search/word_searcher.h"
#include "pg/datums.h"
#include "pg/functions/arguments.h"
#include "pg/functions/fold.h"
#include "pg/functions/query.h"
#include "pg/functions/rows.h"

extern "C" {
#include "access/htup_details.h"
#include "funcapi.h"
#include "mb/pg_wchar.h"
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

struct WordSearchSite {
  // Looking up the charset may raise an error, so this is made outside run_core().
  static WordSearchSite& of(FunctionCallInfo fcinfo) {
    FmgrInfo* const call = fcinfo->flinfo;
    if (call->fn_extra == nullptr) {
      call->fn_extra = make_in<WordSearchSite>(call->fn_mcxt, server_encoding(), server_charset());
    }
    return *static_cast<WordSearchSite*>(call->fn_extra);
  }

  WordSearchSite(const Encoding& encoding, const Charset& charset) : searcher(encoding, charset) {}

  WordSearcher searcher;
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

// From the arguments (haystack, pattern, k, metric).
ThresholdQuery checked_query(FunctionCallInfo fcinfo) {
  const Length bound = checked_bound(PG_GETARG_INT32(2));
  const Metric metric = checked_search_metric(PG_GETARG_DATUM(3));
  return {bytes_of(PG_GETARG_DATUM(1)), bound, metric};
}

template <class Site>
bool contains(FunctionCallInfo fcinfo, Site& site, const ThresholdQuery& query) {
  const Bytes haystack = bytes_of(PG_GETARG_DATUM(0));
  return run_core([&] {
    site.searcher.set_pattern(query.pattern);
    return site.searcher.contains(haystack, query.bound, query.metric);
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

template <class Site>
Datum search(FunctionCallInfo fcinfo, Site& site) {
  const ThresholdQuery query = checked_query(fcinfo);
  const bool overlapping = PG_GETARG_BOOL(4);
  const Bytes haystack = bytes_of(PG_GETARG_DATUM(0));
  const Encoding& encoding = server_encoding();
  ReturnSetInfo* const result = begin_rows(fcinfo, site.row_type);
  run_core([&] {
    auto& searcher = site.searcher;
    searcher.set_pattern(query.pattern);
    const Length bound = searcher.useful_bound(haystack, query.bound);
    Excerpts excerpts(haystack, encoding, searcher.longest_match(bound, query.metric));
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
      searcher.find_all(haystack, bound, query.metric, put_row);
    } else {
      searcher.find_disjoint(haystack, bound, query.metric, put_row);
    }
  });
  return 0;
}

}  // namespace

Charset server_charset() {
  const bool is_utf8 = GetDatabaseEncoding() == PG_UTF8;
  return {is_utf8, is_utf8 ? nullptr : database_transcoder()};
}

void check_search_metric(Metric metric) {
  if (!is_searchable(metric)) refuse_metric(name_of(metric));
}

EDITDIST_FUNCTION(editdist_contains) {
  PG_RETURN_BOOL(contains(fcinfo, site_of<SearchSite>(fcinfo), checked_query(fcinfo)));
}

EDITDIST_FUNCTION(editdist_contains_words) {
  PG_RETURN_BOOL(contains(fcinfo, WordSearchSite::of(fcinfo), checked_query(fcinfo)));
}

EDITDIST_FUNCTION(editdist_contains_query) {
  const ThresholdQuery query = read_query(PG_GETARG_DATUM(1));
  check_search_metric(query.metric);
  PG_RETURN_BOOL(contains(fcinfo, site_of<SearchSite>(fcinfo), query));
}

EDITDIST_FUNCTION(editdist_search) { return search(fcinfo, site_of<SearchSite>(fcinfo)); }

EDITDIST_FUNCTION(editdist_search_words) { return search(fcinfo, WordSearchSite::of(fcinfo)); }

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
