// Evaluating a part of a condition where the statement as written would not.
//
// `a.k <> 0 AND editdist(a.s, b.s) <= 4 / a.k` never divides by zero in a nested loop. A plan that
// computes each row's bound by itself must not either.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// False only if no values can make it raise an error, short of running out of memory.
bool may_fail(const void* expression);

// Is it safe to go on after an error in the expression, with no subtransaction? It must call only
// the server's and the extension's own immutable functions, which hold nothing but memory when they
// reject a value.
bool can_attempt(const void* expression);

// The same, if the executor has already set its parameters. These are the Params that it sets.
bool can_attempt_with_parameters(const void* expression);
List* executor_parameters(const void* expression);

// Neither volatile nor a subquery, so that evaluating it once more changes nothing and costs
// little.
bool can_repeat(const void* expression);

bool attempt(void (*function)(void*), void* argument);

// Runs body(), which evaluates only what can be attempted. Returns false if it raised a data
// exception, of SQLSTATE class 22. Any other error goes on.
template <class Body>
bool attempt(Body body) {
  return attempt([](void* argument) { (*static_cast<Body*>(argument))(); }, &body);
}

}  // namespace editdist
