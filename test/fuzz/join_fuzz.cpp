// The join against a nested loop, under any thresholds and limits on memory.
#include <set>

#include "fuzz/input.h"
#include "support/join.h"

namespace editdist::test {
namespace {

using Kind = Threshold::Kind;

Threshold read_threshold(Input& input) {
  const Metric metric = input.pick(all_metrics);
  const Length kind = input.between(0, 15);
  if (kind == 15) {
    return input.flag() ? Threshold{} : Threshold::of_bound(INT32_MAX, Metric::levenshtein);
  }
  if (kind > 10) return {Kind::similarity, metric, input.between(0, 100) / 100.0};
  return {Kind::bound, metric, static_cast<double>(kind < 8 ? kind % 4 : input.bound(12))};
}

// A few rows are spelled out. A crowd of their near copies makes an index worth building.
JoinRows read_rows(Input& input, const Text& base, const Text& alphabet, Length blocks) {
  JoinRows rows(input.between(1, 4));
  for (JoinRow& row : rows) row.text = input.relative(base, std::ssize(base), alphabet);
  const Length crowd = input.size(2400 / (std::ssize(base) + 4));
  Samples samples = input.samples();
  for (Length i = 0; i < crowd; ++i) {
    const Length edits = samples.between(0, 3);
    rows.push_back({samples.edited(samples.pick(rows).text, edits, alphabet), {}});
  }
  for (JoinRow& row : rows) row.block = samples.between(0, blocks - 1);
  return rows;
}

std::set<RecordWord> outer_rows(const RowPairs& pairs) {
  std::set<RecordWord> rows;
  for (const auto& pair : pairs) rows.insert(pair.first);
  return rows;
}

}  // namespace

void fuzz(Input& input) {
  const SweepSetting setting{{input.pick(std::array<std::size_t, 3>{1 << 24, 4000, 1}),
                              Symmetry::none, false, input.flag(), input.pick(all_routings)},
                             static_cast<int>(input.between(1, 3)),
                             input.flag()};
  std::vector<Threshold> thresholds(input.flag() ? input.between(1, 3) : 1);
  for (Threshold& threshold : thresholds) threshold = read_threshold(input);
  const bool outer_has_threshold = input.flag();

  const Length blocks = input.between(1, 2);
  const Text& alphabet = input.alphabet();
  const Text base = input.text(140, alphabet);
  JoinRows outer = read_rows(input, base, alphabet, blocks);
  JoinRows inner = read_rows(input, base, alphabet, blocks);
  std::size_t turn = 0;
  for (JoinRow& row : outer_has_threshold ? outer : inner) {
    row.threshold = thresholds[turn++ % thresholds.size()];
  }

  const RowPairs found = sweep_join(outer, inner, setting);
  const RowPairs want = reference_join(outer, inner);
  REQUIRE(setting.retires ? outer_rows(found) == outer_rows(want) : found == want);
}

}  // namespace editdist::test
