// The SQL functions that search text. The planner knows them by these addresses.
#pragma once

#include "core/metric.h"
#include "core/search/word_characters.h"
#include "pg/server.h"

namespace editdist {

extern "C" {
PGDLLEXPORT Datum editdist_contains(PG_FUNCTION_ARGS);        // haystack, pattern, k, metric
PGDLLEXPORT Datum editdist_contains_query(PG_FUNCTION_ARGS);  // haystack @~ query
PGDLLEXPORT Datum editdist_contains_words(PG_FUNCTION_ARGS);  // haystack, pattern, k, metric
}

// That of the current database.
Charset server_charset();

// Raises 22023 unless text can be searched under the metric.
void check_search_metric(Metric metric);

}  // namespace editdist
