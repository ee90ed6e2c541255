#include "pg/nearest/inputs.h"

#include <algorithm>
#include <cmath>

#include "core/hash.h"
#include "pg/conditions/hazards.h"
#include "pg/datums.h"
#include "pg/functions/query.h"

extern "C" {
#include "executor/executor.h"
#include "utils/lsyscache.h"
}

namespace editdist {
namespace {

using Answer = RunInputs::Answer;

// A search keeps the rank of each wanted row, outside its memory limit.
constexpr int64 most_rows_wanted = 1 << 16;

}  // namespace

NearestInputs::NearestInputs(const NearestSpec& spec, PlanState* node)
    : spec_(spec),
      context_(node->ps_ExprContext),
      attempts_key_(may_fail(spec.key) && can_attempt(spec.key)),
      key_(ExecInitExpr(spec.key, node)),
      probe_(ExecInitExpr(spec.probe, node)),
      metric_(ExecInitExpr(spec.metric, node)),
      measure_(ExecInitExpr(spec.measure, node)),
      limit_(ExecInitExpr(spec.limit, node)),
      offset_(ExecInitExpr(spec.offset, node)),
      floor_(ExecInitExpr(spec.floor, node)),
      row_values_(allocate_array<Hashed>(list_length(spec.equalities))),
      run_values_(allocate_array<Hashed>(list_length(spec.equalities))) {
  if (spec.bound) {
    pattern_ = ExecInitExpr(spec.bound->b, node);
    threshold_ = ExecInitExpr(spec.bound->threshold, node);
    bound_metric_ = ExecInitExpr(spec.bound->metric, node);
  }
  for (int i = 0; i < list_length(spec.equalities); ++i) {
    const OpExpr* equality = list_nth_node(OpExpr, spec.equalities, i);
    RegProcedure functions[2];
    if (!get_op_hash_functions(equality->opno, &functions[0], &functions[1])) {
      elog(ERROR, "could not find hash function for hash operator %u", equality->opno);
    }
    for (const int side : {0, 1}) {
      Hashed& hashed = (side == 0 ? row_values_ : run_values_)[i];
      hashed.value = ExecInitExpr(item<Expr>(equality->args, side), node);
      fmgr_info(functions[side], &hashed.function);
      hashed.collation = equality->inputcollid;
    }
  }
}

std::optional<Datum> NearestInputs::evaluate(ExprState* expression) const {
  bool is_null = false;
  const Datum value = ExecEvalExpr(expression, context_, &is_null);
  return is_null ? std::nullopt : std::optional(value);
}

std::optional<std::uint32_t> NearestInputs::block_of(std::span<Hashed> values) const {
  std::uint64_t block = 0;
  for (Hashed& hashed : values) {
    const std::optional<Datum> value = evaluate(hashed.value);
    if (!value) return std::nullopt;
    block =
        mix(block + DatumGetUInt32(FunctionCall1Coll(&hashed.function, hashed.collation, *value)));
  }
  return block >> 32;
}

std::optional<RowInputs> NearestInputs::of_row() const {
  RowInputs row{std::nullopt, block_of(row_values_)};
  if (!row.block) return row;
  const auto read_key = [&] {
    if (const std::optional<Datum> key = evaluate(key_)) row.key = bytes_of(*key);
  };
  if (attempts_key_) return attempt(read_key) ? std::optional(row) : std::nullopt;
  read_key();
  return row;
}

std::optional<double> NearestInputs::rank_of_row() const {
  if (measure_ == nullptr) return std::nullopt;
  const std::optional<Datum> value = evaluate(measure_);
  if (!value) return null_rank();
  return spec_.order == Order::distance ? DatumGetInt32(*value) : -DatumGetFloat8(*value);
}

// The Limit above the node has already refused negative values.
std::size_t NearestInputs::rows_wanted() const {
  const std::optional<Datum> limit = limit_ != nullptr ? evaluate(limit_) : std::nullopt;
  if (!limit) return 0;
  const int64 count = DatumGetInt64(*limit);
  const int64 skipped = offset_ != nullptr ? DatumGetInt64(evaluate(offset_).value_or(0)) : 0;
  const bool is_few = std::min(count, skipped) >= 0 && std::max(count, skipped) < most_rows_wanted;
  return is_few ? count + skipped : 0;
}

// Returns false if that settles the answer.
bool NearestInputs::add_bound(RunInputs& run) const {
  run.answer = Answer::no_rows;
  const std::optional<Datum> pattern = evaluate(pattern_);
  if (!pattern) return false;
  if (spec_.bound->form == Predicate::Form::query) {
    const ThresholdQuery query = read_query(*pattern);
    run.wanted.probe = query.pattern;
    run.wanted.threshold = Threshold::of_bound(query.bound, query.metric);
  } else {
    const std::optional<Datum> threshold = evaluate(threshold_);
    const std::optional<Datum> metric = evaluate(bound_metric_);
    if (!threshold || !metric) return false;
    run.wanted.probe = bytes_of(*pattern);
    run.wanted.threshold = make_threshold(spec_.bound->form, *threshold, *metric);
  }
  run.answer = Answer::all_rows;
  if (run.wanted.threshold) run.metric = run.wanted.threshold->metric;
  return run.wanted.threshold.has_value();
}

RunInputs NearestInputs::of_run() const {
  RunInputs run;
  WantedRows& wanted = run.wanted;
  const std::optional<std::uint32_t> block = block_of(run_values_);
  if (!block) return {Answer::no_rows};
  wanted.block = *block;
  if (spec_.bound && !add_bound(run)) return run;
  wanted.rows = rows_wanted();
  wanted.with_ties = spec_.with_ties;
  wanted.null_rank = null_rank();

  if (probe_ != nullptr) {
    const std::optional<Datum> probe = evaluate(probe_);
    const std::optional<Datum> metric = metric_ != nullptr ? evaluate(metric_) : Datum{0};
    if (!probe || !metric) {
      if (floor_ != nullptr) return {Answer::no_rows};
      run.answer = wanted.rows > 0 && !wanted.with_ties ? Answer::any_rows : Answer::all_rows;
      return run;
    }
    if (metric_ != nullptr) {
      const std::optional<Metric> known = parse_metric(as_string(bytes_of(*metric)));
      if (!known) return {Answer::all_rows};
      run.metric = *known;
    }
    const Bytes text = bytes_of(*probe);
    // The bound may be about another string.
    if (!std::ranges::equal(text, wanted.probe)) wanted.threshold.reset();
    wanted.probe = text;
  }
  if (floor_ != nullptr) {
    const std::optional<Datum> floor = evaluate(floor_);
    // To the server, NaN is greater than any number.
    if (!floor || std::isnan(DatumGetFloat8(*floor))) return {Answer::no_rows};
    wanted.worst_rank = -std::clamp(DatumGetFloat8(*floor), 0.0, 2.0);
  }
  run.answer =
      wanted.rows > 0 || wanted.threshold || floor_ != nullptr ? Answer::search : Answer::all_rows;
  return run;
}

}  // namespace editdist
