// editdist_script. Its rows go to a tuplestore, which leaves fn_extra free for the parsed costs.
#include "core/align/script.h"

#include <algorithm>
#include <string_view>

#include "core/align/weighted.h"
#include "pg/datums.h"
#include "pg/functions/aligning.h"
#include "pg/functions/arguments.h"

extern "C" {
#include "nodes/execnodes.h"
#include "utils/tuplestore.h"
}

namespace editdist {
namespace {

// A text value on the stack: the name of an edit, or up to two characters.
class ShortText {
 public:
  template <class Range>
  explicit ShortText(Range bytes) {
    SET_VARSIZE(space_, VARHDRSZ + bytes.size());
    std::copy(bytes.begin(), bytes.end(), space_ + VARHDRSZ);
  }

  Datum datum() const { return PointerGetDatum(space_); }

 private:
  alignas(int32) char space_[VARHDRSZ + sizeof "substitute"];
};

std::string_view op_of(Step step) {
  if (step == Step::insert) return "insert";
  if (step == Step::remove) return "delete";
  return step == Step::transpose ? "transpose" : "substitute";
}

// Runs inside run_core().
void put_rows(ReturnSetInfo* result, const Steps& path, Bytes a, Bytes b, const Encoding& encoding,
              const Costs& costs) {
  for_each_edit(path, a, b, encoding, [&](const Edit& edit) {
    const double cost = costs.of(edit, encoding);
    run_server([&] {
      CHECK_FOR_INTERRUPTS();
      const ShortText op(op_of(edit.step));
      const ShortText source(edit.source);
      const ShortText target(edit.target);
      Datum values[] = {op.datum(),
                        Int32GetDatum(edit.source_offset + 1),
                        Int32GetDatum(edit.target_offset + 1),
                        source.datum(),
                        target.datum(),
                        Float8GetDatum(cost)};
      bool nulls[std::size(values)] = {};
      tuplestore_putvalues(result->setResult, result->setDesc, values, nulls);
    });
  });
}

[[noreturn]] void refuse_pair(const char* detail) {
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("no script turns a into b"),
          errdetail_internal("%s", detail));
}

}  // namespace

EDITDIST_FUNCTION(editdist_script) {
  const Metric metric = checked_metric(PG_GETARG_DATUM(2));
  if (!has_script(metric)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("metric \"%s\" has no script", name_of(metric)),
            errdetail("It may edit between two transposed characters, which rows cannot show."),
            errhint_metrics(has_script));
  }
  const Bytes a = checked_string(PG_GETARG_DATUM(0), "a");
  const Bytes b = checked_string(PG_GETARG_DATUM(1), "b");
  if (!shifts(metric) && length_of(a) != length_of(b)) {
    refuse_pair("Metric \"hamming\" needs strings of equal length.");
  }
  auto& site = site_of<AligningSite>(fcinfo);
  ReturnSetInfo* const result = begin_rows(fcinfo, site.row_type);
  run_core([&] {
    Steps path;
    with_characters(a, b, site.encoding, [&](auto source, auto target) {
      trace_script(source, target, metric, site.workspace, path);
    });
    put_rows(result, path, a, b, site.encoding, Costs({1, 1, 1, 1}));
  });
  return 0;
}

EDITDIST_FUNCTION(editdist_script_by_document) {
  auto& site = site_of<AligningSite>(fcinfo);
  const Costs& costs = site.cost_cache.costs_of(PG_GETARG_DATUM(2));
  const Bytes a = checked_string(PG_GETARG_DATUM(0), "a");
  const Bytes b = checked_string(PG_GETARG_DATUM(1), "b");
  ReturnSetInfo* const result = begin_rows(fcinfo, site.row_type);
  const std::optional<double> distance = run_core([&] {
    Steps path;
    const std::optional<double> sum =
        with_characters(a, b, site.encoding, [&](auto source, auto target) {
          return trace_weighted(source, target, costs, site.workspace, path);
        });
    put_rows(result, path, a, b, site.encoding, costs);
    return sum;
  });
  if (checked_sum(distance) == forbidden) refuse_pair("Every script needs a forbidden edit.");
  return 0;
}

}  // namespace editdist
