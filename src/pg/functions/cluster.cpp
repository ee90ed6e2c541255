// The window functions editdist_cluster() and editdist_cluster_similar(). They read the whole
// partition at its first row.
#include <optional>

#include "core/cluster/clusters.h"
#include "pg/datums.h"
#include "pg/functions/arguments.h"
#include "pg/progress.h"

extern "C" {
#include "utils/memutils.h"
#include "windowapi.h"
}

namespace editdist {
namespace {

enum Argument { value_argument, limit_argument, metric_argument };

// What tells the two functions apart.
struct Form {
  const char* function_name;
  const char* limit_name;
  Threshold::Kind kind;
  double (*checked_limit)(Datum);
};

constexpr Form by_distance{"editdist_cluster", "k", Threshold::Kind::bound, [](Datum k) {
                             return static_cast<double>(checked_bound(DatumGetInt32(k)));
                           }};
constexpr Form by_similarity{"editdist_cluster_similar", "min_similarity",
                             Threshold::Kind::similarity,
                             [](Datum least) { return checked_similarity(DatumGetFloat8(least)); }};

// Progress is reported once for so many rows.
constexpr int rows_between_reports = 256;

struct ClusterSite {
  explicit ClusterSite(const Encoding& encoding) : clusters(encoding) {}
  Clusters clusters;
  ProgressRow* progress = nullptr;
};

// The limit and the metric of a row. Each is empty if NULL.
struct Closeness {
  std::optional<double> limit;
  std::optional<Metric> metric;
};

std::optional<Datum> argument_at(WindowObject window, Argument argument, int row) {
  bool is_null = false;
  const Datum value =
      WinGetFuncArgInPartition(window, argument, row, WINDOW_SEEK_HEAD, false, &is_null, nullptr);
  return is_null ? std::nullopt : std::optional(value);
}

Closeness closeness_at(const Form& form, WindowObject window, int row) {
  Closeness closeness;
  if (const auto limit = argument_at(window, limit_argument, row)) {
    closeness.limit = form.checked_limit(*limit);
  }
  if (const auto name = argument_at(window, metric_argument, row)) {
    closeness.metric = checked_metric(*name);
  }
  return closeness;
}

void check_unchanged(const Form& form, const Closeness& first, const Closeness& later) {
  if (first.limit == later.limit && first.metric == later.metric) return;
  const char* argument = first.limit != later.limit ? form.limit_name : "metric";
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("%s must be the same for all rows of a window partition", argument),
          errhint("Add the expression for %s to PARTITION BY.", argument));
}

void cluster_partition(const Form& form, FunctionCallInfo fcinfo, ClusterSite& site) {
  Clusters* const clusters = &site.clusters;
  WindowObject window = PG_WINDOW_OBJECT();
  const int64 rows = WinGetPartitionRowCount(window);
  if (rows > Clusters::most_rows) {
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("window partition is too large for %s", form.function_name),
            errdetail("The limit is %d rows.", static_cast<int>(Clusters::most_rows)));
  }
  const Closeness closeness = closeness_at(form, window, 0);
  const bool may_change = !get_fn_expr_arg_stable(fcinfo->flinfo, limit_argument) ||
                          !get_fn_expr_arg_stable(fcinfo->flinfo, metric_argument);
  const bool is_defined = closeness.limit && closeness.metric;

  MemoryContext caller = CurrentMemoryContext;
  MemoryContext lasting = fcinfo->flinfo->fn_mcxt;
  MemoryContext per_row =
      AllocSetContextCreate(caller, "editdist_cluster row", ALLOCSET_DEFAULT_SIZES);
  if (site.progress == nullptr) site.progress = ProgressRow::make(lasting, Command::cluster);
  const auto in_core = [&](auto body) {
    MemoryContextSwitchTo(lasting);
    run_core(body);
  };

  in_core([&] {
    clusters->start(
        {form.kind, closeness.metric.value_or(Metric::levenshtein), closeness.limit.value_or(0)});
  });
  for (int row = 0; row < rows; ++row) {
    CHECK_FOR_INTERRUPTS();
    if (row % rows_between_reports == 0) site.progress->report(Phase::reading, row, rows);
    MemoryContextReset(per_row);
    MemoryContextSwitchTo(per_row);
    if (may_change) check_unchanged(form, closeness, closeness_at(form, window, row));
    const std::optional<Datum> value =
        is_defined ? argument_at(window, value_argument, row) : std::nullopt;
    const Bytes text = value ? bytes_of(*value) : Bytes();
    in_core([&] { value ? clusters->add(text) : clusters->add_null(); });
  }
  in_core([&] { clusters->finish(*site.progress); });
  site.progress->finish();
  MemoryContextSwitchTo(caller);
  MemoryContextDelete(per_row);
}

Datum cluster_number(const Form& form, FunctionCallInfo fcinfo) {
  ClusterSite& site = site_of<ClusterSite>(fcinfo);
  WindowObject window = PG_WINDOW_OBJECT();
  auto* is_clustered = static_cast<bool*>(WinGetPartitionLocalMemory(window, sizeof(bool)));
  if (!std::exchange(*is_clustered, true)) cluster_partition(form, fcinfo, site);

  const std::uint32_t number = site.clusters.number_of(WinGetCurrentPosition(window));
  if (number == 0) PG_RETURN_NULL();
  PG_RETURN_INT64(number);
}

}  // namespace

EDITDIST_FUNCTION(editdist_cluster) { return cluster_number(by_distance, fcinfo); }

EDITDIST_FUNCTION(editdist_cluster_similar) { return cluster_number(by_similarity, fcinfo); }

}  // namespace editdist
