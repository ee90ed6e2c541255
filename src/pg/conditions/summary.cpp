#include "pg/conditions/summary.h"

#include "core/conditions/bounds.h"
#include "core/distance/distance.h"
#include "pg/boundary.h"

extern "C" {
#include "utils/float.h"
}

namespace editdist {
namespace {

// Of each field.
constexpr std::array<Length, 2> shown_lengths = {10, 100};

const char* bound_text(Length k) {
  return k < 0 ? "no match" : k == unbounded ? "none" : psprintf("%d", static_cast<int>(k));
}

Length bound_at(const ArmSetting& setting, Length length) {
  return run_core([&] {
    FormulaEvaluator formula(setting.formula, {});
    if (setting.metrics.size() == 1) {
      return FieldBounds(formula, {}).between(length, length, setting.metrics.front()).k;
    }
    const Vector<Length> lengths(setting.metrics.size(), length);
    return total_bound(formula, {}, outer_side, lengths, setting.metrics);
  });
}

BoundSummary summarise_distance(const ArmSetting& setting) {
  const std::optional<Threshold> threshold = run_core([&] {
    FormulaEvaluator formula(setting.formula, {});
    return setting.metrics.size() == 1
               ? FieldBounds(formula, {}).as_threshold(setting.metrics.front())
               : std::nullopt;
  });
  if (threshold && threshold->kind == Threshold::Kind::similarity) {
    return {"Min Similarity", float8out_internal(threshold->value)};
  }
  if (threshold) return {"Bound", bound_text(static_cast<Length>(threshold->value))};

  const auto [shorter, longer] = shown_lengths;
  const Length first = bound_at(setting, shorter);
  const Length second = bound_at(setting, longer);
  if (first == second) return {"Bound", bound_text(first)};
  return {"Bound",
          psprintf("%s at length %d, %s at length %d", bound_text(first), static_cast<int>(shorter),
                   bound_text(second), static_cast<int>(longer))};
}

}  // namespace

BoundSummary summarise(Measure measure, const ArmSetting& setting) {
  switch (measure) {
    case Measure::distance:
      return summarise_distance(setting);
  }
  elog(ERROR, "unrecognized measure: %d", static_cast<int>(measure));
}

}  // namespace editdist
