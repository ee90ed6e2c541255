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
#include <span>
#include <type_traits>
#include <utility>

#include "pg/server.h"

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
  // NOLINTNEXTLINE(bugprone-sizeof-expression): T may well be a pointer.
  return {static_cast<T*>(palloc0(count * sizeof(T))), count};
}

}  // namespace editdist
