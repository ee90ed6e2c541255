// The arguments and results of GIN's support functions, for the classes whose keys are bigints.
#pragma once

#include <cstdint>
#include <span>

#include "pg/datums.h"

extern "C" {
#include "access/gin.h"
}

namespace editdist {

// GIN calls the functions that extract keys in a context that it resets when it is done with them.
inline Datum* key_datums(std::span<const std::int64_t> keys) {
  const std::span<Datum> datums = allocate_array<Datum>(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) datums[i] = Int64GetDatum(keys[i]);
  return datums.data();
}

// The result of an extractValue function. make_keys() runs in core and returns a Vector.
template <class MakeKeys>
Datum extracted_keys(FunctionCallInfo fcinfo, MakeKeys make_keys) {
  Datum* datums = nullptr;
  run_core([&] {
    const Vector<std::int64_t> keys = make_keys();
    *pointer_at<int32>(fcinfo, 1) = static_cast<int32>(keys.size());
    run_server([&] { datums = key_datums(keys); });
  });
  PG_RETURN_POINTER(datums);
}

}  // namespace editdist
