#include "pg/estimates/score_estimates.h"

#include <algorithm>
#include <cmath>

#include "core/distance/scorer.h"
#include "pg/datums.h"
#include "pg/estimates/statistics.h"
#include "pg/expressions.h"

namespace editdist {
namespace {

// Keep an estimate to about half a millisecond: some fifty names from each side.
constexpr double work_per_estimate = 100'000;
constexpr double smallest_sample = 2;
constexpr double largest_sample = 64;

// ANALYZE keeps no longer value either.
constexpr std::size_t longest_sampled = 1024;
static_assert(longest_sampled <= 2 * most_words);

// A sample with fewer matches than this may have them by luck.
constexpr double reliable_matches = 3;

struct Sample {
  std::span<Bytes> values;
  double not_null = 1;
};

Sample sample_of(PlannerInfo* root, Expr* string, double offset) {
  if (const Const* known = known_value(root, string)) {
    if (known->constisnull) return {};
    const std::span<Bytes> only = allocate_array<Bytes>(1);
    only[0] = bytes_of(known->constvalue);
    return {only};
  }
  const ColumnStatistics column = column_statistics(root, string, 0);
  double work = 1;
  for (const Bytes value : column.sample(largest_sample, offset)) {
    // The time is that of pairing each word with each.
    const auto size = static_cast<double>(value.size());
    work += size * (1 + size / 8) / largest_sample;
  }
  const double size =
      std::clamp(std::sqrt(work_per_estimate / work), smallest_sample, largest_sample);
  return {column.sample(static_cast<int>(size), offset), column.not_null};
}

}  // namespace

Selectivity sampled_score_share(PlannerInfo* root, const Cap& cap) {
  const Sample a = sample_of(root, cap.field.strings[0], 0.25);
  const Sample b = sample_of(root, cap.field.strings[1], 0.75);
  const double least = cap.likely.value;
  const double passed = run_core([&] {
    Scorer scorer(server_encoding());
    double count = 0;
    for (const Bytes first : a.values) {
      if (first.size() > longest_sampled) continue;
      scorer.aim(cap.field.measure, first);
      // Two samples of one column have far more equal pairs than the column does.
      for (const Bytes second : b.values) {
        count += second.size() <= longest_sampled && !std::ranges::equal(first, second) &&
                 scorer.score(second, least) >= least;
      }
    }
    return count;
  });
  if (passed < reliable_matches) return 0;
  return a.not_null * b.not_null * passed / static_cast<double>(a.values.size() * b.values.size());
}

}  // namespace editdist
