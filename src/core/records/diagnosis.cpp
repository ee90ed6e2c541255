#include "core/records/diagnosis.h"

#include <algorithm>

#include "core/records/arithmetic.h"

namespace editdist::records {
namespace {

// With fewer records the weights are mostly those of a typical table.
constexpr Record min_records = 50;
// Fewer pairs than this say nothing about a field.
constexpr double min_pairs = 15;
// Enough of the candidates to judge a field by.
constexpr std::size_t max_inspected = 100'000;
// A field is irrelevant if its mean similarity in evident pairs is within this of chance.
constexpr double max_irrelevant_gain = 0.05;

// Calls visit(at) for a sample of the candidates that are two records, and returns its stride.
template <class Visit>
std::size_t inspect(const ComparedPairs& candidates, Visit visit) {
  const std::size_t stride = candidates.size() / max_inspected + 1;
  Pacer pacer;
  for (std::size_t at = 0; at < candidates.size(); at += stride) {
    pacer.advance(64 * std::ssize(candidates.pattern(at)));
    visit(at);
  }
  return stride;
}

bool is_irrelevant(const Evidence& evidence, int field) {
  double pairs = 0;
  double similarity = 0;
  inspect(evidence.candidates, [&](std::size_t at) {
    const Pattern pattern = evidence.candidates.pattern(at);
    if (pattern[field].level == missing || !evidence.likeness.is_evident(pattern, field)) return;
    ++pairs;
    similarity += similarity_at[pattern[field].level];
  });
  return pairs >= min_pairs &&
         similarity / pairs < evidence.likeness.by_chance(field) + max_irrelevant_gain;
}

void find_blocking_fields(const Evidence& evidence, const Fit& fit, Warnings& warnings) {
  const Table& table = evidence.table;
  std::int64_t matched = 0;
  PerField<std::int64_t> blocked{};
  const std::size_t stride = inspect(evidence.candidates, [&](std::size_t at) {
    if (fit.log_odds[at] >= 0) {
      ++matched;
      return;
    }
    const Pattern pattern = evidence.candidates.pattern(at);
    for (int field = 0; field < table.width(); ++field) {
      if (pattern[field].level < from_65 && evidence.likeness.is_evident(pattern, field)) {
        ++blocked[field];
      }
    }
  });
  for (int field = 0; field < table.width(); ++field) {
    if (blocked[field] < min_pairs || blocked[field] <= matched) continue;
    warnings.push_back({.kind = Warning::Kind::blocking_field,
                        .column = table.fields()[field].column,
                        .count = blocked[field] * static_cast<std::int64_t>(stride)});
  }
}

}  // namespace

Vector<int> irrelevant_columns(const Evidence& evidence) {
  Vector<int> columns;
  for (int field = 0; field < evidence.table.width(); ++field) {
    const Field& about = evidence.table.fields()[field];
    if (about.is_selective && !about.is_name && is_irrelevant(evidence, field)) {
      columns.push_back(about.column);
    }
  }
  if (std::ssize(columns) == evidence.table.width()) columns.clear();
  return columns;
}

void diagnose(const Evidence& evidence, const Fit& fit, Warnings& warnings) {
  const Table& table = evidence.table;
  if (table.size() < min_records) {
    warnings.push_back({.kind = Warning::Kind::few_rows, .count = table.size()});
    return;
  }
  double information = 0;
  for (const Field& field : table.fields()) {
    information += field.information * field.known / table.size();
  }
  if (information < portable_log(table.size()) + 1) {
    warnings.push_back({.kind = Warning::Kind::few_fields});
  }
  find_blocking_fields(evidence, fit, warnings);
  if (!fit.is_settled) warnings.push_back({.kind = Warning::Kind::unsettled});
}

}  // namespace editdist::records
