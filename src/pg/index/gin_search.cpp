// GIN's support functions, around the keys of core/search/grams.h and the test of gram_filter.h.
//
// Every value has one key in common, so a pattern too short for its k reads that one list of rows.
// GIN_SEARCH_MODE_ALL would read the whole index, which has about one entry for each character.
#include "pg/index/gin_search.h"

#include "core/search/gram_filter.h"
#include "pg/datums.h"
#include "pg/functions/query.h"
#include "pg/functions/search.h"
#include "pg/index/gin_arguments.h"
#include "pg/index/page_lock.h"

namespace editdist {

EDITDIST_FUNCTION(editdist_gin_search_extract_value) {
  const Bytes value = bytes_of(PG_GETARG_DATUM(0));
  const Encoding& encoding = server_encoding();
  return extracted_keys(fcinfo, [&] { return gram_keys(value, encoding); });
}

EDITDIST_FUNCTION(editdist_gin_search_extract_query) {
  const ThresholdQuery query = read_query(PG_GETARG_DATUM(0));
  check_search_metric(query.metric);
  auto* filter = make_in<GramFilter>(CurrentMemoryContext, query.pattern, query.bound, query.metric,
                                     server_encoding());

  const std::size_t count = filter->keys().size();
  const std::span<bool> is_prefix = allocate_array<bool>(count);
  const std::span<Pointer> extra_data = allocate_array<Pointer>(count);
  for (std::size_t i = 0; i < count; ++i) {
    is_prefix[i] = filter->prefix_length(i) < gram_length;
    extra_data[i] = reinterpret_cast<Pointer>(filter);
  }
  *pointer_at<int32>(fcinfo, 1) = static_cast<int32>(count);
  *pointer_at<bool*>(fcinfo, 3) = is_prefix.data();
  *pointer_at<Pointer*>(fcinfo, 4) = extra_data.data();
  PG_RETURN_POINTER(key_datums(filter->keys()));
}

// GIN starts at the least key with the prefix, and stops at the first answer above 0.
EDITDIST_FUNCTION(editdist_gin_search_compare_prefix) {
  poll_despite_page_lock();
  const int length = pointer_at<GramFilter>(fcinfo, 3)->prefix_length(1);
  const GramKey wanted = PG_GETARG_INT64(0);
  const GramKey found = gram_prefix(PG_GETARG_INT64(1), length);
  PG_RETURN_INT32((found > wanted) - (found < wanted));
}

// Keys do not say where a gram stands, so no row is certain.
EDITDIST_FUNCTION(editdist_gin_search_consistent) {
  poll_despite_page_lock();
  const auto* has = pointer_at<GinTernaryValue>(fcinfo, 0);
  const auto* filter = reinterpret_cast<const GramFilter*>(pointer_at<Pointer>(fcinfo, 4)[0]);
  const bool passes = filter->passes([&](std::size_t i) { return has[i] != GIN_FALSE; });
  PG_RETURN_GIN_TERNARY_VALUE(passes ? GIN_MAYBE : GIN_FALSE);
}

}  // namespace editdist
