#include "pg/functions/arguments.h"

#include <algorithm>

#include "pg/datums.h"

extern "C" {
#include "mb/pg_wchar.h"
#include "utils/float.h"
#include "utils/formatting.h"
}

namespace editdist {
namespace {

// Parts of the names by which other libraries know these measures.
constexpr std::pair<std::string_view, const char*> other_measures[] = {
    {"winkler", "editdist_jaro_winkler"},
    {"jaro", "editdist_jaro"},
    {"word", "editdist_word_similarity"},
    {"token", "editdist_word_similarity"},
};

int errhint_unknown_metric(const char* name) {
  const std::string_view lower = asc_tolower(name, strlen(name));
  for (const auto& [part, function] : other_measures) {
    if (lower.find(part) == std::string_view::npos) continue;
    return errhint("That is not an edit distance. Use the function %s().", function);
  }
  return errhint_metrics(any_metric);
}

}  // namespace

Metric checked_metric(Datum name) {
  const std::string_view spelling = as_string(bytes_of(name));
  if (const std::optional<Metric> metric = parse_metric(spelling)) return *metric;
  report_unknown_metric(spelling, nullptr);
  pg_unreachable();
}

const char* clipped(std::string_view text) {
  const int size = static_cast<int>(text.size());
  const int shown = pg_mbcliplen(text.data(), size, NAMEDATALEN);
  return psprintf("%.*s%s", shown, text.data(), shown < size ? "..." : "");
}

int errhint_metrics(bool (*is_valid)(Metric)) {
  StringInfoData names;
  initStringInfo(&names);
  auto left = std::ranges::count_if(all_metrics, is_valid);
  for (const Metric metric : all_metrics) {
    if (!is_valid(metric)) continue;
    --left;
    appendStringInfo(&names, "\"%s\"%s", name_of(metric),
                     left > 1    ? ", "
                     : left == 1 ? " and "
                                 : "");
  }
  return errhint("Valid metrics are %s.", names.data);
}

void report_unknown_metric(std::string_view name, Node* context) {
  errsave(context, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("unknown metric \"%s\"", clipped(name)), errhint_unknown_metric(clipped(name)));
}

Length checked_bound(int32 k) {
  if (k >= 0) return k;
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("k must be between 0 and %d, not %d", PG_INT32_MAX, k));
}

double checked_similarity(double min_similarity) {
  if (min_similarity >= 0 && min_similarity <= 1) return min_similarity;
  ereport(
      ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
      errmsg("min_similarity must be between 0 and 1, not %s", float8out_internal(min_similarity)));
}

}  // namespace editdist
