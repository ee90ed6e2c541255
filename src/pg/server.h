// The server's basic headers, fit for C++. Every file of src/pg includes this before any other
// header of the server, and wraps those in extern "C".
#pragma once

// The server redefines printf and its kin as macros, which the standard library must not see.
#include <cstdio>
#include <string>

extern "C" {
// clang-format off
#include "postgres.h"
// clang-format on

#include "fmgr.h"
}

#include "pg/compat.h"

// Defines a function that SQL can call.
#define EDITDIST_FUNCTION(name)             \
  extern "C" {                              \
  PGDLLEXPORT Datum name(PG_FUNCTION_ARGS); \
  PG_FUNCTION_INFO_V1(name);                \
  }                                         \
  extern "C" Datum name([[maybe_unused]] PG_FUNCTION_ARGS)
