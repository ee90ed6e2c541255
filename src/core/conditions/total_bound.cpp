#include "core/conditions/total_bound.h"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "core/conditions/bounds.h"
#include "core/distance/distance.h"

namespace editdist {
namespace {

// Beyond this many combinations of distances, the sum of the separate bounds must do.
constexpr double most_combinations = 4096;

class SumSearch {
 public:
  SumSearch(FormulaEvaluator& formula, const FormulaInputs& inputs,
            std::span<const FieldShape> shapes)
      : formula_(formula), inputs_(inputs), shapes_(shapes) {
    assert(shapes.size() <= most_fields);
  }

  Length run() {
    const Interval any_distance = Interval::between(0, HUGE_VAL);
    for (std::size_t field = 0; field < shapes_.size(); ++field) {
      inputs_.fields[field] =
          field_inputs(shapes_[field].lengths, any_distance, Interval::between(0, 1));
    }
    if (formula_.evaluate(inputs_).must_fail() || admits_infinity()) return unbounded;

    // A formula may weigh one field's distance against another's length, which only that field's
    // own distance limits. So first bound them all together.
    const Length greatest = greatest_passing(
        0, FieldInputs::farthest, [&](Length low, Length high) { return is_greatest(low, high); });
    if (greatest < 0) return -1;
    if (greatest >= FieldInputs::longest_string / 2) return unbounded;

    set_all(greatest);
    double combinations = 1;
    for (std::size_t field = 0; field < shapes_.size(); ++field) {
      bounds_[field] = greatest_in(field, greatest);
      if (bounds_[field] < 0) return -1;
      combinations *= static_cast<double>(bounds_[field] + 1);
      set(field, 0, bounds_[field]);
    }
    return combinations <= most_combinations ? greatest_sum(0) : std::min(sum_from(0), unbounded);
  }

 private:
  // Returns false if the lengths rule out those distances.
  bool set(std::size_t field, Length low, Length high) {
    const auto near = near_inputs(shapes_[field].lengths, low, high, shapes_[field].metric);
    if (near) inputs_.fields[field] = *near;
    return near.has_value();
  }

  bool set_all(Length high) {
    for (std::size_t field = 0; field < shapes_.size(); ++field) {
      if (!set(field, 0, high)) return false;
    }
    return true;
  }

  bool may_pass(std::size_t field, Length low, Length high) {
    return set(field, low, high) && formula_.evaluate(inputs_).may_be_true();
  }

  bool admits_infinity() {
    for (std::size_t field = 0; field < shapes_.size(); ++field) {
      if (shifts(shapes_[field].metric)) continue;
      FormulaInputs apart = inputs_;
      apart.fields[field] = infinitely_apart(shapes_[field].lengths);
      if (formula_.evaluate(apart).may_be_true()) return true;
    }
    return false;
  }

  // May the greatest of the distances be in this range?
  bool is_greatest(Length low, Length high) {
    if (!set_all(high)) return false;
    for (std::size_t field = 0; field < shapes_.size(); ++field) {
      if (may_pass(field, low, high)) return true;
      set(field, 0, high);
    }
    return false;
  }

  Length greatest_in(std::size_t field, Length most) {
    return greatest_passing(0, most,
                            [&](Length low, Length high) { return may_pass(field, low, high); });
  }

  Length sum_from(std::size_t field) const {
    return std::reduce(bounds_.begin() + field, bounds_.end());
  }

  // Tries the distances of each field in turn.
  Length greatest_sum(std::size_t field) {
    Length best = -1;
    if (field + 1 == shapes_.size()) {
      best = greatest_in(field, bounds_[field]);
    } else {
      for (Length own = bounds_[field]; own >= 0 && own + sum_from(field + 1) > best; --own) {
        const Length rest = may_pass(field, own, own) ? greatest_sum(field + 1) : -1;
        if (rest >= 0) best = std::max(best, own + rest);
      }
    }
    set(field, 0, bounds_[field]);
    return best;
  }

  FormulaEvaluator& formula_;
  FormulaInputs inputs_;
  std::span<const FieldShape> shapes_;
  std::array<Length, most_fields> bounds_{};
};

}  // namespace

Length total_bound(FormulaEvaluator& formula, const FormulaInputs& inputs,
                   std::span<const FieldShape> shapes) {
  return shapes.empty() ? 0 : SumSearch(formula, inputs, shapes).run();
}

Length total_bound(FormulaEvaluator& formula, const FormulaInputs& inputs,
                   std::span<const Metric> metrics, Length length) {
  std::array<FieldShape, most_fields> shapes;
  std::ranges::transform(metrics, shapes.begin(), [&](Metric metric) {
    return FieldShape{metric, {LengthRange{length, length}, LengthRange{length, length}}};
  });
  return total_bound(formula, inputs, std::span(shapes).first(metrics.size()));
}

}  // namespace editdist
