// The SQL functions that assign rows to shards.
#include <algorithm>

#include "core/shard/grid.h"
#include "pg/datums.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/array.h"
}

namespace editdist {
namespace {

Shard checked_shards(int32 shards) {
  if (shards >= 1) return shards;
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("shards must be between 1 and %d, not %d", PG_INT32_MAX, shards));
}

Datum array_datum(std::span<const Shard> shards) {
  const std::span<Datum> elements = allocate_array<Datum>(shards.size());
  std::transform(shards.begin(), shards.end(), elements.begin(),
                 [](Shard shard) { return Int32GetDatum(shard); });
  return PointerGetDatum(construct_array(elements.data(), static_cast<int>(elements.size()),
                                         INT4OID, sizeof(int32), true, TYPALIGN_INT));
}

Datum assign(FunctionCallInfo fcinfo, decltype(&ShardGrid::left_shards) side) {
  const ShardGrid grid(checked_shards(PG_GETARG_INT32(1)));
  const Bytes value = bytes_of(PG_GETARG_DATUM(0));
  const std::span<Shard> room = allocate_array<Shard>(grid.max_copies());
  return array_datum(run_core([&] { return (grid.*side)(stable_hash(value), room); }));
}

}  // namespace

EDITDIST_FUNCTION(editdist_left_shards) { return assign(fcinfo, &ShardGrid::left_shards); }

EDITDIST_FUNCTION(editdist_right_shards) { return assign(fcinfo, &ShardGrid::right_shards); }

}  // namespace editdist
