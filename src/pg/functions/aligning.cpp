#include "pg/functions/aligning.h"

#include "core/align/path.h"
#include "pg/datums.h"

extern "C" {
#include "mb/pg_wchar.h"
}

namespace editdist {

Bytes checked_string(Datum value, const char* name) {
  // The stored size can refuse a value without fetching it.
  const Length size = size_of(value);
  if (size <= max_aligned_length) return bytes_of(value);
  if (size <= max_aligned_length * pg_database_encoding_max_length()) {
    const Bytes bytes = bytes_of(value);
    if (length_of(bytes) <= max_aligned_length) return bytes;
  }
  ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED), errmsg("%s is too long", name),
          errdetail("Weighted distances, scripts and alignments take at most %d characters.",
                    static_cast<int>(max_aligned_length)));
}

double checked_sum(std::optional<double> distance) {
  if (distance) return *distance;
  ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
          errmsg("weighted distance is out of range for type double precision"),
          errhint("Scale the costs down, and use Infinity to forbid an edit."));
}

}  // namespace editdist
