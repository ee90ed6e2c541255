// Every difference between PostgreSQL 14 to 18 that the extension meets. Included by server.h.
#pragma once

#if PG_VERSION_NUM < 140000
#error "editdist needs PostgreSQL 14 or later"
#endif

#if PG_VERSION_NUM >= 160000
extern "C" {
#include "varatt.h"
}
#else
// The library hides its symbols; before 16 the server's macro did not expect that.
#undef PGDLLEXPORT
#define PGDLLEXPORT __attribute__((visibility("default")))
#endif
