#include "core/records/resolver.h"

#include "core/records/columns.h"
#include "core/records/diagnosis.h"
#include "core/records/doubt.h"
#include "core/records/entities.h"
#include "core/records/links.h"

namespace editdist::records {

// Returns false if there is nothing to compare.
bool Resolver::learn(bool is_link, bool is_one_to_one) {
  if (rows_.size() == 0) return false;
  if (is_link && (!rows_.is_left(0) || rows_.is_left(rows_.size() - 1))) return false;
  progress_.report(Phase::matching, 0, Progress::unknown);
  const Vector<int> columns = choose_columns(rows_, warnings_);
  if (columns.empty()) {
    warnings_.push_back({.kind = Warning::Kind::few_fields});
    return false;
  }
  evidence_.emplace(rows_, columns, is_link, progress_);

  // Such a column also hides the rows that are equal and draws the search astray, so start again.
  Vector<int> relevant;
  Vector<int> decisive;
  for (int field = 0; field < std::ssize(columns); ++field) {
    // Each field may be irrelevant in the light of the others, but one must stay.
    const bool is_last = relevant.empty() && field + 1 == std::ssize(columns);
    switch (is_last ? Relevance::relevant : relevance_of(*evidence_, field)) {
      case Relevance::irrelevant:
        warnings_.push_back({.kind = Warning::Kind::irrelevant_field, .column = columns[field]});
        break;
      case Relevance::decisive:
        decisive.push_back(static_cast<int>(relevant.size()));
        [[fallthrough]];
      case Relevance::relevant:
        relevant.push_back(columns[field]);
        break;
    }
  }
  if (relevant != columns) evidence_.emplace(rows_, relevant, is_link, progress_);
  for (const int field : decisive) evidence_->table.treat_as_name(field);

  fit_.emplace(train(*evidence_, is_one_to_one, progress_));
  diagnose(*evidence_, *fit_, warnings_);
  allow_for_doubt(*evidence_, *fit_, warnings_);
  comparer_.emplace(evidence_->table);
  return true;
}

Vector<Outcome> Resolver::dedupe(double min_score) {
  if (learn(false, false)) {
    return find_entities(*evidence_, *fit_, ranked_, min_score, warnings_, progress_);
  }
  Vector<Outcome> outcomes(rows_.size());
  for (const std::uint32_t row : ranked_) outcomes[row].cluster = row;
  return outcomes;
}

Vector<Outcome> Resolver::link(double min_score, bool is_one_to_one) {
  if (!learn(true, is_one_to_one)) return Vector<Outcome>(rows_.size());
  progress_.report(Phase::linking, 0, Progress::unknown);
  return find_links(*evidence_, *fit_, ranked_, min_score, is_one_to_one);
}

std::span<const double> Resolver::explain(std::uint32_t row, std::uint32_t partner) {
  const Table& table = evidence_->table;
  const Pair pair = ordered(table.record_of(row), table.record_of(partner));
  const auto at = evidence_->candidates.find(pair);
  PerField<double> parts;
  fit_->model.weigh(at ? evidence_->candidates.pattern(*at) : comparer_->compare(pair.a, pair.b),
                    parts);
  explanation_.resize(rows_.columns());
  for (int field = 0; field < table.width(); ++field) {
    explanation_[table.fields()[field].column] = parts[field];
  }
  return explanation_;
}

}  // namespace editdist::records
