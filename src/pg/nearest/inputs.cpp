#include "pg/nearest/inputs.h"

#include <algorithm>
#include <cmath>

#include "core/hash.h"
#include "pg/boundary.h"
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

// Rows that are found by their block alone have it as their string too, so that the search leaves
// out the other blocks of its slot.
Bytes block_as_string(std::uint32_t block) {
  const std::span<std::uint32_t> copy = allocate_array<std::uint32_t>(1);
  copy.front() = block & 0x7f7f7f7f;  // ASCII is the same in every encoding.
  return bytes_in(copy);
}

}  // namespace

LookupInputs::LookupInputs(const RowLookup& lookup, PlanState* node)
    : lookup_(lookup),
      context_(node->ps_ExprContext),
      attempts_key_(!lookup.is_guarded && may_fail(lookup.key) && can_attempt(lookup.key)),
      attempts_row_(lookup.is_guarded && may_fail(row_expressions(lookup))),
      attempts_run_(lookup.is_guarded && may_fail(run_expressions(lookup))),
      guarded_parameters_(lookup.is_guarded ? executor_parameters(run_expressions(lookup)) : NIL),
      key_(ExecInitExpr(lookup.key, node)),
      probe_(ExecInitExpr(lookup.probe, node)),
      metric_(ExecInitExpr(lookup.metric, node)),
      measure_(ExecInitExpr(lookup.measure, node)),
      limit_(ExecInitExpr(lookup.limit, node)),
      offset_(ExecInitExpr(lookup.offset, node)),
      floor_(ExecInitExpr(lookup.floor, node)),
      row_values_(allocate_array<Hashed>(list_length(lookup.equalities))),
      run_values_(allocate_array<Hashed>(list_length(lookup.equalities))) {
  if (lookup.bound) {
    pattern_ = ExecInitExpr(lookup.bound->b, node);
    threshold_ = ExecInitExpr(lookup.bound->threshold, node);
    bound_metric_ = ExecInitExpr(lookup.bound->metric, node);
  }
  for (int i = 0; i < list_length(lookup.equalities); ++i) {
    const OpExpr* equality = list_nth_node(OpExpr, lookup.equalities, i);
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

std::optional<Datum> LookupInputs::evaluate(ExprState* expression) const {
  bool is_null = false;
  const Datum value = ExecEvalExpr(expression, context_, &is_null);
  return is_null ? std::nullopt : std::optional(value);
}

std::optional<std::uint32_t> LookupInputs::block_of(std::span<Hashed> values) const {
  std::uint64_t block = 0;
  for (Hashed& hashed : values) {
    const std::optional<Datum> value = evaluate(hashed.value);
    if (!value) return std::nullopt;
    block =
        mix(block + DatumGetUInt32(FunctionCall1Coll(&hashed.function, hashed.collation, *value)));
  }
  return block >> 32;
}

// Returns false if a NULL keeps the bound from holding. The threshold stays empty if it is invalid.
bool LookupInputs::read_bound(std::optional<Bytes>& pattern,
                              std::optional<Threshold>& threshold) const {
  const std::optional<Datum> value = evaluate(pattern_);
  if (!value || !lookup_.bound) return false;
  if (lookup_.bound->form == Predicate::Form::query) {
    const ThresholdQuery query = read_query(*value);
    pattern = query.pattern;
    threshold = Threshold::of_bound(query.bound, query.metric);
    return true;
  }
  const std::optional<Datum> limit = evaluate(threshold_);
  const std::optional<Datum> metric = evaluate(bound_metric_);
  if (!limit || !metric) return false;
  pattern = bytes_of(*value);
  threshold = make_threshold(lookup_.bound->form, *limit, *metric);
  return true;
}

RowInputs LookupInputs::read_row() const {
  const std::optional<std::uint32_t> block = block_of(row_values_);
  if (!block) return {};
  IndexedRow row{std::nullopt, *block};
  const auto read_key = [&] {
    switch (lookup_.kind) {
      case RowLookup::Kind::strings:
      case RowLookup::Kind::texts:
        if (const std::optional<Datum> key = evaluate(key_)) row.text = bytes_of(*key);
        break;
      case RowLookup::Kind::patterns:
        read_bound(row.text, row.threshold);
        break;
      case RowLookup::Kind::none:
        row.text = block_as_string(*block);
        break;
    }
  };
  if (!attempts_key_) {
    read_key();
  } else if (!attempt(read_key)) {
    return {RowInputs::Answer::failed};
  }
  return {RowInputs::Answer::indexed, row};
}

RowInputs LookupInputs::of_row() const {
  if (!attempts_row_) return read_row();
  RowInputs inputs;
  return attempt([&] { inputs = read_row(); }) ? inputs : RowInputs{RowInputs::Answer::failed};
}

std::optional<double> LookupInputs::rank_of_row() const {
  if (measure_ == nullptr) return std::nullopt;
  const std::optional<Datum> value = evaluate(measure_);
  if (!value) return null_rank();
  return lookup_.order == Order::distance ? DatumGetInt32(*value) : -DatumGetFloat8(*value);
}

// The Limit above the node has already refused negative values.
std::size_t LookupInputs::rows_wanted() const {
  const std::optional<Datum> limit = limit_ != nullptr ? evaluate(limit_) : std::nullopt;
  if (!limit) return 0;
  const int64 count = DatumGetInt64(*limit);
  const int64 skipped = offset_ != nullptr ? DatumGetInt64(evaluate(offset_).value_or(0)) : 0;
  const bool is_few = std::min(count, skipped) >= 0 && std::max(count, skipped) < most_rows_wanted;
  return is_few ? count + skipped : 0;
}

// Returns false if that settles the answer.
bool LookupInputs::add_bound(RunInputs& run) const {
  run.answer = Answer::no_rows;
  std::optional<Bytes> pattern;
  if (!read_bound(pattern, run.wanted.threshold)) return false;
  run.wanted.probe = pattern.value_or(Bytes());
  run.answer = Answer::all_rows;
  if (run.wanted.threshold) run.metric = run.wanted.threshold->metric;
  return run.wanted.threshold.has_value();
}

RunInputs LookupInputs::read_run() const {
  RunInputs run;
  WantedRows& wanted = run.wanted;
  const std::optional<std::uint32_t> block = block_of(run_values_);
  if (!block) return {Answer::no_rows};
  wanted.block = *block;
  switch (lookup_.kind) {
    case RowLookup::Kind::strings:
    case RowLookup::Kind::texts:
      break;
    case RowLookup::Kind::patterns: {
      const std::optional<Datum> text = evaluate(probe_);
      return text ? RunInputs{Answer::search, {bytes_of(*text), *block}}
                  : RunInputs{Answer::no_rows};
    }
    case RowLookup::Kind::none:
      return {Answer::search,
              {block_as_string(*block), *block, Threshold::of_bound(0, run.metric)}};
  }
  if (lookup_.bound && !add_bound(run)) return run;
  wanted.rows = rows_wanted();
  wanted.with_ties = lookup_.with_ties;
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

RunInputs LookupInputs::of_run() const {
  // Reading such a parameter would run its subquery.
  for (const Param* parameter : each<Param>(guarded_parameters_)) {
    if (context_->ecxt_param_exec_vals[parameter->paramid].execPlan != nullptr) return {};
  }
  if (!attempts_run_) return read_run();
  RunInputs run;
  return attempt([&] { run = read_run(); }) ? run : RunInputs{};
}

}  // namespace editdist
