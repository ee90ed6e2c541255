// The window function editdist_cluster(). It reads the whole partition at its first row.
#include <optional>

#include "core/cluster/clusters.h"
#include "pg/datums.h"
#include "pg/functions/arguments.h"

extern "C" {
#include "utils/memutils.h"
#include "windowapi.h"
}

namespace editdist {
namespace {

enum Argument { value_argument, k_argument, metric_argument };

// The k and the metric of a row. Each is empty if NULL.
struct Closeness {
  std::optional<Length> k;
  std::optional<Metric> metric;
};

std::optional<Datum> argument_at(WindowObject window, Argument argument, int row) {
  bool is_null = false;
  const Datum value =
      WinGetFuncArgInPartition(window, argument, row, WINDOW_SEEK_HEAD, false, &is_null, nullptr);
  return is_null ? std::nullopt : std::optional(value);
}

Closeness closeness_at(WindowObject window, int row) {
  Closeness closeness;
  if (const auto k = argument_at(window, k_argument, row)) {
    closeness.k = checked_bound(DatumGetInt32(*k));
  }
  if (const auto name = argument_at(window, metric_argument, row)) {
    closeness.metric = checked_metric(*name);
  }
  return closeness;
}

void check_unchanged(const Closeness& first, const Closeness& later) {
  if (first.k == later.k && first.metric == later.metric) return;
  const char* argument = first.k != later.k ? "k" : "metric";
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("%s must be the same for all rows of a window partition", argument),
          errhint("Add the expression for %s to PARTITION BY.", argument));
}

void cluster_partition(FunctionCallInfo fcinfo, Clusters* clusters) {
  WindowObject window = PG_WINDOW_OBJECT();
  const int64 rows = WinGetPartitionRowCount(window);
  if (rows > Clusters::most_rows) {
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("window partition is too large for editdist_cluster"),
            errdetail("The limit is %d rows.", static_cast<int>(Clusters::most_rows)));
  }
  const Closeness closeness = closeness_at(window, 0);
  const bool may_change = !get_fn_expr_arg_stable(fcinfo->flinfo, k_argument) ||
                          !get_fn_expr_arg_stable(fcinfo->flinfo, metric_argument);
  const bool is_defined = closeness.k && closeness.metric;

  MemoryContext caller = CurrentMemoryContext;
  MemoryContext lasting = fcinfo->flinfo->fn_mcxt;
  MemoryContext per_row =
      AllocSetContextCreate(caller, "editdist_cluster row", ALLOCSET_DEFAULT_SIZES);
  const auto in_core = [&](auto body) {
    MemoryContextSwitchTo(lasting);
    run_core(body);
  };

  in_core([&] {
    clusters->start(closeness.k.value_or(0), closeness.metric.value_or(Metric::levenshtein));
  });
  for (int row = 0; row < rows; ++row) {
    CHECK_FOR_INTERRUPTS();
    MemoryContextReset(per_row);
    MemoryContextSwitchTo(per_row);
    if (may_change) check_unchanged(closeness, closeness_at(window, row));
    const std::optional<Datum> value =
        is_defined ? argument_at(window, value_argument, row) : std::nullopt;
    const Bytes text = value ? bytes_of(*value) : Bytes();
    in_core([&] { value ? clusters->add(text) : clusters->add_null(); });
  }
  in_core([&] { clusters->finish(); });
  MemoryContextSwitchTo(caller);
  MemoryContextDelete(per_row);
}

}  // namespace

EDITDIST_FUNCTION(editdist_cluster) {
  Clusters* const clusters = &site_of<Clusters>(fcinfo);
  WindowObject window = PG_WINDOW_OBJECT();
  auto* is_clustered = static_cast<bool*>(WinGetPartitionLocalMemory(window, sizeof(bool)));
  if (!std::exchange(*is_clustered, true)) cluster_partition(fcinfo, clusters);

  const std::uint32_t number = clusters->number_of(WinGetCurrentPosition(window));
  if (number == 0) PG_RETURN_NULL();
  PG_RETURN_INT64(number);
}

}  // namespace editdist
