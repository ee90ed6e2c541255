// The weighted distance by its plain recurrence, and the cost of a script.
#pragma once

#include <algorithm>
#include <map>
#include <stdexcept>
#include <vector>

#include "core/align/costs.h"
#include "core/metric.h"
#include "support/samples.h"

namespace editdist::test {

// Costs kept twice: for the code under test, and in a map for the reference.
struct Prices {
  Costs costs;
  std::map<std::pair<Code, Code>, double> rules;

  explicit Prices(const PlainCosts& plain) : costs(plain) {}

  void add(Code x, Code y, double cost) {
    if (costs.add_rule(x, y, cost) != rules.emplace(std::pair(x, y), cost).second) {
      throw std::logic_error("add_rule() is wrong about whether the edit has a rule");
    }
  }

  double of(Code x, Code y) const {
    if (x == y) return 0;
    if (const auto rule = rules.find({x, y}); rule != rules.end()) return rule->second;
    return x == 0 ? costs.plain.insert : y == 0 ? costs.plain.remove : costs.plain.substitute;
  }
};

inline double reference_weighted(const Text& a, const Text& b, const Prices& prices) {
  std::vector d(a.size() + 1, std::vector(b.size() + 1, forbidden));
  d[0][0] = 0;
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      double& cell = d[i][j];
      if (i > 0) cell = std::min(cell, d[i - 1][j] + prices.of(a[i - 1], 0));
      if (j > 0) cell = std::min(cell, d[i][j - 1] + prices.of(0, b[j - 1]));
      if (i > 0 && j > 0) cell = std::min(cell, d[i - 1][j - 1] + prices.of(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cell = std::min(cell, d[i - 2][j - 2] + prices.costs.plain.transpose);
      }
    }
  }
  return d.back().back();
}

// Adds up the path from left to right. Returns -1 unless it turns a into b.
inline double cost_of(const Steps& path, const Text& a, const Text& b, const Prices& prices) {
  double sum = 0;
  Length i = 0;
  Length j = 0;
  for (const Step step : path) {
    if (i + source_width(step) > std::ssize(a) || j + target_width(step) > std::ssize(b)) return -1;
    if (step == Step::transpose) {
      if (a[i] != b[j + 1] || a[i + 1] != b[j] || a[i] == b[j]) return -1;
      sum += prices.costs.plain.transpose;
    } else {
      const Code x = step == Step::insert ? 0 : a[i];
      const Code y = step == Step::remove ? 0 : b[j];
      if ((x == y) != (step == Step::match)) return -1;
      sum += prices.of(x, y);
    }
    i += source_width(step);
    j += target_width(step);
  }
  return i == std::ssize(a) && j == std::ssize(b) ? sum : -1;
}

inline Prices prices_of(Metric metric) {
  return Prices(
      {1, 1, metric == Metric::indel ? forbidden : 1, metric == Metric::osa ? 1 : forbidden});
}

}  // namespace editdist::test
