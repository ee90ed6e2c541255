// The arguments and results of SQL functions, as the core's types.
#pragma once

#include <string_view>
#include <utility>

#include "core/text.h"
#include "pg/boundary.h"

extern "C" {
#include "utils/builtins.h"
}

namespace editdist {

// The encoding of the current database.
const Encoding& server_encoding();

// In characters.
inline Length length_of(Bytes text) {
  const Encoding& encoding = server_encoding();
  return run_core([&] { return encoding.length(text); });
}

inline bool is_toasted(Datum value) {
  const char* stored = DatumGetPointer(value);
  return VARATT_IS_EXTERNAL(stored) || VARATT_IS_COMPRESSED(stored);
}

// Detoasts into the current memory context if it must.
inline Bytes bytes_of(Datum value) {
  const text* plain =
      is_toasted(value) ? DatumGetTextPP(value) : reinterpret_cast<text*>(DatumGetPointer(value));
  return as_bytes({VARDATA_ANY(plain), VARSIZE_ANY_EXHDR(plain)});
}

// The size of that, known without fetching or decompressing the value.
Length size_of(Datum value);

// A copy in the current memory context.
inline Datum text_datum(Bytes bytes) {
  // An empty buffer has a null pointer, which memcpy() may not be given.
  const char* const data = bytes.empty() ? "" : as_string(bytes).data();
  return PointerGetDatum(cstring_to_text_with_len(data, static_cast<int>(bytes.size())));
}

// An argument of type internal.
template <class T>
T* pointer_at(FunctionCallInfo fcinfo, int position) {
  return reinterpret_cast<T*>(PG_GETARG_POINTER(position));
}

// What a call site keeps from row to row. Its first call constructs it from the server's encoding.
template <class Site>
Site& site_of(FunctionCallInfo fcinfo) {
  FmgrInfo* const call = fcinfo->flinfo;
  if (call->fn_extra == nullptr) [[unlikely]] {
    call->fn_extra = make_in<Site>(call->fn_mcxt, server_encoding());
  }
  return *static_cast<Site*>(call->fn_extra);
}

}  // namespace editdist
