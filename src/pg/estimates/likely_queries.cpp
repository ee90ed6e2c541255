#include "pg/estimates/likely_queries.h"

#include "pg/catalog.h"
#include "pg/conditions/predicate.h"
#include "pg/datums.h"
#include "pg/estimates/statistics.h"
#include "pg/expressions.h"
#include "pg/functions/distance.h"
#include "pg/functions/thresholds.h"

namespace editdist {
namespace {

constexpr int sampled_patterns = 8;

// Stand in for what nothing is known about: a pattern as long as a name, which matches no sample.
constexpr std::uint8_t usual_pattern[] = {1, 2, 3, 4, 5, 6, 7, 8, 14, 15, 16, 17, 18, 19};
constexpr int32 usual_k = 2;

std::span<ThresholdQuery> only(const ThresholdQuery& query) {
  const std::span<ThresholdQuery> queries = allocate_array<ThresholdQuery>(1);
  queries[0] = query;
  return queries;
}

}  // namespace

std::span<ThresholdQuery> likely_queries() {
  return only({usual_pattern, usual_k, Metric::levenshtein});
}

std::span<ThresholdQuery> likely_queries(PlannerInfo* root, Expr* query) {
  if (const Const* known = known_value(root, query)) {
    return known->constisnull ? std::span<ThresholdQuery>() : only(read_query(known->constvalue));
  }
  const Call made(query);
  if (made.implementation == editdist_query_make) {
    return likely_queries(root, made.argument(0), made.argument(1), made.argument(2));
  }
  if (made.implementation == editdist_similarity_query) {
    const std::span<ThresholdQuery> queries =
        likely_queries(root, made.argument(0), int_constant(usual_k), made.argument(2));
    const Const* least = known_value(root, made.argument(1));
    const double value = least && !least->constisnull ? DatumGetFloat8(least->constvalue) : -1;
    if (!(value >= 0 && value <= 1)) return queries;
    for (ThresholdQuery& likely : queries) {
      likely = similarity_query(likely.pattern, value, likely.metric);
    }
    return queries;
  }
  return likely_queries();
}

std::span<ThresholdQuery> likely_queries(PlannerInfo* root, Expr* pattern, Expr* k, Expr* metric) {
  const Const* known_pattern = known_value(root, pattern);
  const Const* known_k = known_value(root, k);
  const Const* known_metric = known_value(root, metric);
  if (known_k == nullptr) known_k = as<Const>(int_constant(usual_k));
  if (known_metric == nullptr) known_metric = as<Const>(metric_constant(Metric::levenshtein));
  if (known_k->constisnull || known_metric->constisnull) return {};
  const std::optional<Threshold> threshold =
      make_threshold(Predicate::Form::bound, known_k->constvalue, known_metric->constvalue);
  if (!threshold) return {};
  const auto with = [&](Bytes value) {
    return ThresholdQuery{value, DatumGetInt32(known_k->constvalue), threshold->metric};
  };

  if (known_pattern != nullptr) {
    if (known_pattern->constisnull) return {};
    return only(with(bytes_of(known_pattern->constvalue)));
  }
  const std::span<Bytes> sample = column_statistics(root, pattern, 0).sample(sampled_patterns, 0.5);
  if (sample.empty()) return only(with(usual_pattern));
  const std::span<ThresholdQuery> queries = allocate_array<ThresholdQuery>(sample.size());
  for (std::size_t i = 0; i < sample.size(); ++i) queries[i] = with(sample[i]);
  return queries;
}

}  // namespace editdist
