#include "pg/index/weighted_query.h"

#include <algorithm>

#include "pg/datums.h"
#include "pg/functions/distance.h"
#include "pg/functions/query.h"

extern "C" {
#include "mb/pg_wchar.h"
}

namespace editdist {

WeightedQuery read_weighted_query(Datum value) {
  const Bytes bytes = bytes_of(value);
  WeightedQuery weighted{};
  if (bytes.size() >= most_segments + query_header_size) {
    std::copy_n(bytes.begin(), most_segments, weighted.weights.begin());
    weighted.query = unpack_query(bytes.subspan(most_segments));
    const std::string_view pattern = as_string(weighted.query.pattern);
    if (fault_of(weighted.query) == QueryFault::none &&
        pg_verifymbstr(pattern.data(), static_cast<int>(pattern.size()), true)) {
      return weighted;
    }
  }
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("operand is not a result of editdist_internal_weigh"),
          errhint("This operator is for the planner. Use \"~=\"."));
}

Datum weights_datum(const SegmentWeights& weights) {
  const auto last = std::find_if(weights.rbegin(), weights.rend(), [](auto w) { return w != 0; });
  return text_datum(Bytes(weights.begin(), last.base()));
}

// Segments past the end of `weights` weigh 0, and weights past the last segment count for nothing.
EDITDIST_FUNCTION(editdist_internal_weigh) {
  const Bytes query = bytes_of(PG_GETARG_DATUM(0));
  const Bytes weights = bytes_of(PG_GETARG_DATUM(1));
  const std::size_t size = VARHDRSZ + most_segments + query.size();
  auto* operand = static_cast<bytea*>(palloc0(size));
  SET_VARSIZE(operand, size);
  std::copy_n(weights.begin(), std::min<std::size_t>(weights.size(), most_segments),
              VARDATA(operand));
  std::ranges::copy(query, VARDATA(operand) + most_segments);
  PG_RETURN_BYTEA_P(operand);
}

EDITDIST_FUNCTION(editdist_internal_matches) {
  return CallerFInfoFunctionCall2(editdist_matches, fcinfo->flinfo, InvalidOid, PG_GETARG_DATUM(0),
                                  make_query(read_weighted_query(PG_GETARG_DATUM(1)).query));
}

}  // namespace editdist
