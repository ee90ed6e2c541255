// The one boundary between the server's errors and C++.
//
// ereport() is a longjmp, which skips destructors; an exception that reaches C ends the server.
// So code in src/pg is on one side or the other:
//
//  - Outside run_core() it may call the server, and holds only trivially destructible locals.
//    Objects with containers live in a memory context (make_in), which frees them.
//  - Inside run_core() it may allocate, poll and throw, and calls the server only by run_server().
#pragma once

#include <new>
#include <utility>

#include "core/text.h"
#include "pg/server.h"

extern "C" {
#include "utils/builtins.h"
}

namespace editdist {

namespace boundary {

// Carries a server error, still on the server's error stack, out through C++ frames.
struct ServerError {};

enum class Failure { server_error, out_of_memory, unexpected };

// Names the exception being handled.
Failure current_failure() noexcept;
[[noreturn]] void raise(Failure failure);
void call_server(void (*function)(void*), void* argument);

}  // namespace boundary

// Returns body(), and turns any exception into a server error once the stack is unwound.
template <class Body>
auto run_core(Body&& body) -> decltype(body()) {
  boundary::Failure failure;
  try {
    return body();
  } catch (...) {
    failure = boundary::current_failure();
  }
  boundary::raise(failure);
}

// Runs body() from inside run_core(). A server error unwinds the C++ frames in between and goes
// on unchanged, SQLSTATE included. The body itself is outside run_core() again.
template <class Body>
void run_server(Body body) {
  boundary::call_server([](void* argument) { (*static_cast<Body*>(argument))(); }, &body);
}

// Constructs an object that, with all its containers, lives as long as the context.
template <class T, class... Arguments>
T* make_in(MemoryContext context, Arguments&&... arguments) {
  static_assert(alignof(T) <= MAXIMUM_ALIGNOF);
  MemoryContext previous = MemoryContextSwitchTo(context);
  void* place = palloc(sizeof(T));
  T* object = run_core([&] { return new (place) T(std::forward<Arguments>(arguments)...); });
  MemoryContextSwitchTo(previous);
  return object;
}

// An array of zeros in the current memory context.
template <class T>
std::span<T> allocate_array(std::size_t count) {
  static_assert(std::is_trivially_destructible_v<T>);
  return {static_cast<T*>(palloc0(count * sizeof(T))), count};
}

// An argument of type internal.
template <class T>
T* pointer_at(FunctionCallInfo fcinfo, int position) {
  return reinterpret_cast<T*>(PG_GETARG_POINTER(position));
}

// The encoding of the current database.
const Encoding& server_encoding();

// In characters.
inline Length length_of(Bytes text) {
  const Encoding& encoding = server_encoding();
  return run_core([&] { return encoding.length(text); });
}

// The value must be detoasted; a short header is fine.
inline Bytes bytes_of(const text* value) {
  return {reinterpret_cast<const std::uint8_t*>(VARDATA_ANY(value)), VARSIZE_ANY_EXHDR(value)};
}

// A copy in the current memory context.
inline Datum text_datum(Bytes bytes) {
  // An empty buffer has a null pointer, which memcpy() may not be given.
  const char* const data = bytes.empty() ? "" : reinterpret_cast<const char*>(bytes.data());
  return PointerGetDatum(cstring_to_text_with_len(data, static_cast<int>(bytes.size())));
}

// Detoasts into the current memory context if it must.
inline Bytes bytes_of(Datum value) {
  const text* stored = reinterpret_cast<const text*>(DatumGetPointer(value));
  const bool is_plain = !VARATT_IS_EXTERNAL(stored) && !VARATT_IS_COMPRESSED(stored);
  return bytes_of(is_plain ? stored : DatumGetTextPP(value));
}

}  // namespace editdist
