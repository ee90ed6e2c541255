#include "core/records/doubt.h"

#include <algorithm>
#include <cmath>

namespace editdist::records {
namespace {

// A record is in doubt if the odds of its best candidate are within 20 to 1, either way.
constexpr double doubtful_log_odds = 3;
// There is no gap if so many are in doubt for each record that is matched, or this share of all.
constexpr double max_doubt_per_match = 0.3;
constexpr double max_doubtful_share = 0.15;
// Fewer than so many, or than this share of the records, are the near misses of any table.
constexpr double min_doubtful_records = 15;
constexpr double min_doubtful_share = 0.05;
// Without a gap, a match must have odds of about 3 to 1. In a link the candidates compete, which
// removes most near misses, so there this holds only if more records are in doubt than matched.
constexpr double caution = 1;

// For each record that is to be given a partner.
Vector<float> best_log_odds(const Evidence& evidence, const Fit& fit) {
  const Table& table = evidence.table;
  Vector<float> best(table.size(), -HUGE_VALF);
  Pacer pacer;
  for (std::size_t at = 0; at < evidence.candidates.size(); ++at) {
    pacer.advance(2);
    const auto [a, b] = evidence.candidates[at];
    if (a == b) continue;
    for (const Record record : {a, b}) best[record] = std::max(best[record], fit.log_odds[at]);
  }
  if (table.is_link()) best.resize(table.left_size());
  return best;
}

}  // namespace

void allow_for_doubt(const Evidence& evidence, Fit& fit, Warnings& warnings) {
  const Vector<float> best = best_log_odds(evidence, fit);
  double matched = 0;
  double doubtful = 0;
  for (const float log_odds : best) {
    matched += log_odds >= 0 ? 1 : 0;
    doubtful += std::abs(log_odds) < doubtful_log_odds ? 1 : 0;
  }
  const auto records = static_cast<double>(best.size());
  if (doubtful < std::min(max_doubt_per_match * matched, max_doubtful_share * records) ||
      doubtful < std::max(min_doubtful_records, min_doubtful_share * records)) {
    return;
  }
  if (!evidence.table.is_link() || doubtful > matched) {
    for (float& log_odds : fit.log_odds) log_odds -= static_cast<float>(caution);
    fit.model.prior -= caution;
  }
  // A field that blocks matches explains the doubt, and has a better hint.
  if (std::ranges::count(warnings, Warning::Kind::blocking_field, &Warning::kind) == 0) {
    warnings.push_back({.kind = Warning::Kind::doubtful, .count = std::llround(doubtful)});
  }
}

}  // namespace editdist::records
