// GIN's support functions, around the keys of core/index/segment_keys.h and the ranges of
// key_lookup.h. Each range is a partial match, and a row with a key in any of them is a candidate.
#include "pg/index/gin_threshold.h"

#include <algorithm>
#include <cstddef>

#include "core/index/key_lookup.h"
#include "pg/datums.h"
#include "pg/functions/query.h"
#include "pg/index/gin_arguments.h"
#include "pg/index/page_lock.h"
#include "pg/index/weighted_query.h"

extern "C" {
#include "access/reloptions.h"
}

namespace editdist {
namespace {

// An index that names no max_distance stores none, so this is part of the storage format.
constexpr int default_max_distance = 2;

struct ThresholdIndexOptions {
  int32 varlena_header;
  int max_distance;
};

int max_distance_in(const bytea* options) {
  if (options == nullptr) return default_max_distance;
  return reinterpret_cast<const ThresholdIndexOptions*>(options)->max_distance;
}

int max_distance_of(FunctionCallInfo fcinfo) {
  return max_distance_in(PG_HAS_OPCLASS_OPTIONS() ? PG_GET_OPCLASS_OPTIONS() : nullptr);
}

}  // namespace

int max_distance_of(const IndexOptInfo* index, int column) {
  // A hypothetical index may have no options at all.
  return max_distance_in(index->opclassoptions != nullptr ? index->opclassoptions[column]
                                                          : nullptr);
}

EDITDIST_FUNCTION(editdist_gin_options) {
  auto* options = pointer_at<local_relopts>(fcinfo, 0);
  init_local_reloptions(options, sizeof(ThresholdIndexOptions));
  add_local_int_reloption(options, "max_distance", "largest k for which lookups are fast",
                          default_max_distance, 0, segment_key::largest_max_distance,
                          offsetof(ThresholdIndexOptions, max_distance));
  PG_RETURN_VOID();
}

EDITDIST_FUNCTION(editdist_gin_extract_value) {
  const Bytes value = bytes_of(PG_GETARG_DATUM(0));
  const int max_distance = max_distance_of(fcinfo);
  const Encoding& encoding = server_encoding();
  return extracted_keys(fcinfo, [&] { return segment_keys(value, max_distance, encoding); });
}

EDITDIST_FUNCTION(editdist_gin_extract_query) {
  const auto [query, weights] = PG_GETARG_UINT16(2) == weighted_strategy
                                    ? read_weighted_query(PG_GETARG_DATUM(0))
                                    : WeightedQuery{read_query(PG_GETARG_DATUM(0)), {}};
  const std::span<const KeyRange> ranges =
      make_in<KeyLookup>(CurrentMemoryContext, query.pattern, query.bound, query.metric,
                         max_distance_of(fcinfo), server_encoding(), weights)
          ->ranges();

  const std::span<Datum> first_keys = allocate_array<Datum>(ranges.size());
  const std::span<bool> is_partial = allocate_array<bool>(ranges.size());
  const std::span<Pointer> extra_data = allocate_array<Pointer>(ranges.size());
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    first_keys[i] = Int64GetDatum(ranges[i].first);
    is_partial[i] = true;
    extra_data[i] = DatumGetPointer(PointerGetDatum(&ranges[i]));
  }
  *pointer_at<int32>(fcinfo, 1) = static_cast<int32>(ranges.size());
  *pointer_at<bool*>(fcinfo, 3) = is_partial.data();
  *pointer_at<Pointer*>(fcinfo, 4) = extra_data.data();
  PG_RETURN_POINTER(first_keys.data());
}

// GIN takes the key's rows at 0, passes over them below 0, and ends the range above 0. It offers
// the keys of the pending list row by row, so the answer may not depend on an earlier call.
EDITDIST_FUNCTION(editdist_gin_compare_range) {
  poll_despite_page_lock();
  const SegmentKey key = PG_GETARG_INT64(1);
  const auto* range = pointer_at<const KeyRange>(fcinfo, 3);
  if (key > range->last) PG_RETURN_INT32(1);
  PG_RETURN_INT32(range->accepts(key) ? 0 : -1);
}

// Keys are hashes, so no row is certain.
EDITDIST_FUNCTION(editdist_gin_consistent) {
  const std::span has(pointer_at<const GinTernaryValue>(fcinfo, 0), PG_GETARG_INT32(3));
  const bool has_any = std::ranges::any_of(has, [](auto value) { return value != GIN_FALSE; });
  PG_RETURN_GIN_TERNARY_VALUE(has_any ? GIN_MAYBE : GIN_FALSE);
}

}  // namespace editdist
