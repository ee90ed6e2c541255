#include "core/records/competition.h"

#include <algorithm>

#include "core/records/arithmetic.h"

namespace editdist::records {
namespace {

// Claims carry over from one call to the next, so each needs only a few rounds.
constexpr int rounds = 4;
// A record with no runner-up may just have had no other candidate.
constexpr double max_margin = 4;
constexpr double margin_scale = 1;
// The odds of a match grow without limit as the unmatched records run out, which would link the
// last of them whatever they are. So at least this share is taken to be unmatched.
constexpr double min_unmatched_share = 0.05;
// Keeps the sum of the other claims from being lost in rounding when one is taken off the total.
constexpr double max_weight = 40;

}  // namespace

Competition::Competition(const Table& table, const ComparedPairs& pairs)
    : table_(table),
      pairs_(pairs.pairs()),
      free_odds_(1.0 / std::max(table.size(), Record{1})),
      claims_(pairs.size()),
      totals_(table.size()) {
  measure_margins(pairs);
}

// Closeness is the information that two records share, and so in the unit of the weights.
void Competition::measure_margins(const ComparedPairs& pairs) {
  Pacer pacer;
  Vector<float> best(table_.size());
  Vector<float> second(table_.size());
  for (std::size_t at = 0; at < pairs.size(); ++at) {
    pacer.advance(2 * table_.width());
    double sum = 0;
    for (int field = 0; field < table_.width(); ++field) {
      const Field& about = table_.fields()[field];
      sum += about.information * about.known * pairs.pattern(at)[field].cosine;
    }
    const auto closeness = static_cast<float>(sum / 100 / table_.size());
    margins_.push_back(closeness);
    for (const Record record : {pairs[at].a, pairs[at].b}) {
      second[record] = std::max(second[record], std::min(best[record], closeness));
      best[record] = std::max(best[record], closeness);
    }
  }
  for (std::size_t at = 0; at < pairs.size(); ++at) {
    pacer.advance(4);
    const auto [a, b] = pairs[at];
    const float closeness = margins_[at];
    const auto margin = [&](Record record) {
      return closeness - (closeness == best[record] ? second[record] : best[record]);
    };
    leads_.push_back(closeness == best[a] && closeness == best[b]);
    margins_[at] =
        std::clamp<float>(margin_scale * (margin(a) + margin(b)) / 2, -max_margin, max_margin);
  }
}

double Competition::prior_odds(std::size_t pair) const {
  const double others = std::max(totals_[pairs_[pair].b] - claims_[pair], 0.0);
  return (free_odds_ + taken_odds_ * others) / (1 + others);
}

double Competition::free_prior() const { return portable_log(free_odds_); }

double Competition::prior_of(std::size_t pair, bool is_one_to_one) const {
  // One to one, a pair is only ever scored after its rivals for the right record have lost.
  return portable_log(is_one_to_one ? free_odds_ : prior_odds(pair)) +
         std::max(margins_[pair], 0.0F);
}

void Competition::settle(std::span<const float> weights, std::span<float> chances) {
  Pacer pacer;
  Buffer<float> ratios(pairs_.size());
  for (std::size_t at = 0; at < pairs_.size(); ++at) {
    pacer.advance(4);
    ratios[at] =
        static_cast<float>(portable_exp(std::min<double>(weights[at], max_weight) + margins_[at]));
  }
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t start = 0, end = 0; start < pairs_.size(); start = end) {
      double sum = 0;
      for (; end < pairs_.size() && pairs_[end].a == pairs_[start].a; ++end) {
        sum += ratios[end] * prior_odds(end);
      }
      for (std::size_t at = start; at < end; ++at) {
        pacer.advance(4);
        const double odds = ratios[at] * prior_odds(at);
        chances[at] = static_cast<float>(odds / (1 + sum));
        const double claim = ratios[at] * free_odds_ / (1 + std::max(sum - odds, 0.0));
        totals_[pairs_[at].b] += claim - std::exchange(claims_[at], claim);
      }
    }
    std::ranges::fill(totals_, 0);
    for (std::size_t at = 0; at < pairs_.size(); ++at) {
      pacer.advance(1);
      totals_[pairs_[at].b] += claims_[at];
    }
  }
}

void Competition::learn(std::span<const float> chances, bool is_one_to_one) {
  Pacer pacer;
  Vector<float> matches(table_.size());
  for (std::size_t at = 0; at < pairs_.size(); ++at) {
    pacer.advance(1);
    matches[pairs_[at].b] += chances[at];
  }
  double links = 1;
  double taken = 1;
  for (const double count : matches) {
    pacer.advance(1);
    links += count;
    taken += std::min(count, 1.0);
  }
  const auto rest = [](double all, double used) {
    return std::max(all - used, min_unmatched_share * all) + 1;
  };
  const double unlinked = rest(table_.left_size(), links);
  free_odds_ = taken / (unlinked * rest(table_.size() - table_.left_size(), taken));
  taken_odds_ = is_one_to_one ? 0 : (links - taken) / (unlinked * taken);
}

}  // namespace editdist::records
