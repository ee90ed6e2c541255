// GIN's support functions, around the keys of core/search/grams.h and the test of gram_filter.h.
//
// Every value has one key in common, so a pattern too short for its k reads that one list of rows.
// GIN_SEARCH_MODE_ALL would read the whole index, which has about one entry for each character.
#include "pg/index/gin_search.h"

#include "core/search/gram_filter.h"
#include "pg/boundary.h"
#include "pg/functions/query.h"
#include "pg/functions/search.h"

extern "C" {
#include "access/gin.h"
}

namespace editdist {
namespace {

template <class T>
T* pointer_at(FunctionCallInfo fcinfo, int position) {
  return reinterpret_cast<T*>(PG_GETARG_POINTER(position));
}

// GIN calls the functions that extract keys in a context that it resets when it is done with them.
Datum* key_datums(std::span<const GramKey> keys) {
  const std::span<Datum> datums = allocate_array<Datum>(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) datums[i] = Int64GetDatum(keys[i]);
  return datums.data();
}

}  // namespace

EDITDIST_FUNCTION(editdist_gin_search_extract_value) {
  const Bytes value = bytes_of(PG_GETARG_DATUM(0));
  const Encoding& encoding = server_encoding();
  Datum* datums = nullptr;
  run_core([&] {
    const Vector<GramKey> keys = gram_keys(value, encoding);
    *pointer_at<int32>(fcinfo, 1) = static_cast<int32>(keys.size());
    run_server([&] { datums = key_datums(keys); });
  });
  PG_RETURN_POINTER(datums);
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
  const int length = pointer_at<GramFilter>(fcinfo, 3)->prefix_length(1);
  const GramKey wanted = PG_GETARG_INT64(0);
  const GramKey found = gram_prefix(PG_GETARG_INT64(1), length);
  PG_RETURN_INT32((found > wanted) - (found < wanted));
}

// Keys do not say where a gram stands, so no row is certain.
EDITDIST_FUNCTION(editdist_gin_search_consistent) {
  const auto* has = pointer_at<GinTernaryValue>(fcinfo, 0);
  const auto* filter = reinterpret_cast<const GramFilter*>(pointer_at<Pointer>(fcinfo, 4)[0]);
  const bool passes = filter->passes([&](std::size_t i) { return has[i] != GIN_FALSE; });
  PG_RETURN_GIN_TERNARY_VALUE(passes ? GIN_MAYBE : GIN_FALSE);
}

}  // namespace editdist
