// What the functions for costs, scripts and alignments share.
#pragma once

#include <optional>

#include "core/distance/workspace.h"
#include "pg/functions/cost_document.h"
#include "pg/server.h"

extern "C" {
#include "access/tupdesc.h"
}

namespace editdist {

// What a call site keeps from row to row.
class AligningSite {
 public:
  static AligningSite& of(FunctionCallInfo fcinfo);

  explicit AligningSite(MemoryContext context) : cost_cache(context) {}

  // result_row_type(), looked up once.
  TupleDesc row_type(FunctionCallInfo fcinfo);

  CostCache cost_cache;
  Workspace workspace;

 private:
  TupleDesc row_type_ = nullptr;
};

// The blessed type of the function's rows, in the current memory context.
TupleDesc result_row_type(FunctionCallInfo fcinfo);

// The bytes of a text argument. Raises 54000 if it has more than max_aligned_length characters.
Bytes checked_string(Datum value, const char* name);

// Takes the result of weighted_distance(), and raises 22003 if it overflowed.
double checked_sum(std::optional<double> distance);

}  // namespace editdist
