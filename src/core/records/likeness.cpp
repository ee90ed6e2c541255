#include "core/records/likeness.h"

#include <algorithm>
#include <numeric>

#include "core/records/arithmetic.h"

namespace editdist::records {
namespace {

// One field in seven may be wrong, or each may have a typing error.
constexpr double evident_likeness = 0.85;
// One record in e^this has so telling a partner by chance.
constexpr double telling_margin = 2;
constexpr double surprise_share = 0;

}  // namespace

Likeness::Likeness(const Table& table, const ComparedPairs& background)
    : fields_(table.fields()), log_records_(portable_log(table.size())) {
  Pacer pacer;
  PerField<PerLevel> counts{};
  similarities_.fill(similarity_at);
  for (std::size_t at = 0; at < background.size(); ++at) {
    pacer.advance(table.width());
    // The pairs of a huge entity would make its values look like anyone's.
    if (of(background.pattern(at)) >= 0.7) continue;
    for (int field = 0; field < table.width(); ++field) {
      ++counts[field][background.pattern(at)[field].level];
    }
  }
  for (int field = 0; field < table.width(); ++field) {
    const PerLevel& count = counts[field];
    const double known = std::accumulate(count.begin(), count.begin() + missing, 1.0);
    const double information = fields_[field].information;
    for (int level = 0; level < missing; ++level) {
      double as_high = 1;
      for (int other = 0; other < missing; ++other) {
        if (similarity_at[other] >= similarity_at[level]) as_high += count[other];
      }
      surprises_[field][level] = std::min(portable_log(known / as_high), information);
      by_chance_[field] += similarity_at[level] * count[level] / known;
      similarities_[field][level] =
          std::max(similarity_at[level],
                   similarity_at[level] * (1 - surprise_share) +
                       surprise_share * surprises_[field][level] / std::max(information, 1e-9));
    }
  }
}

double Likeness::of(Pattern pattern, int without) const {
  double sum = 0;
  double information = 0;
  for (int field = 0; field < std::ssize(pattern); ++field) {
    if (pattern[field].level == missing || field == without) continue;
    sum += fields_[field].information * similarities_[field][pattern[field].level];
    information += fields_[field].information;
  }
  return information > 0 ? sum / information : 0;
}

bool Likeness::is_telling(Pattern pattern, int without) const {
  double surprise = 0;
  for (int field = 0; field < std::ssize(pattern); ++field) {
    if (field != without) surprise += surprises_[field][pattern[field].level];
  }
  return surprise >= log_records_ + telling_margin;
}

bool Likeness::is_evident(Pattern pattern, int without) const {
  for (int field = 0; field < std::ssize(pattern); ++field) {
    if (field != without && fields_[field].is_name && pattern[field].level < from_65) return false;
  }
  return of(pattern, without) >= evident_likeness && is_telling(pattern, without);
}

}  // namespace editdist::records
