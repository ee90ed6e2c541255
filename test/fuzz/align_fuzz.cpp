// Scripts, alignments and the weighted distance against the plain recurrences.
#include <set>

#include "core/align/alignments.h"
#include "core/align/script.h"
#include "core/align/weighted.h"
#include "fuzz/input.h"
#include "support/reference.h"
#include "support/weighted.h"

namespace editdist::test {
namespace {

void check_script(const Text& a, const Text& b, Input& input) {
  const Metric metric = input.pick(std::array{Metric::levenshtein, Metric::osa, Metric::indel});
  Workspace workspace;
  Steps path;
  with_characters(encoded(a), encoded(b), Encoding::utf8(),
                  [&](auto x, auto y) { trace_script(x, y, metric, workspace, path); });
  REQUIRE(cost_of(path, a, b, prices_of(metric)) == reference_distance(a, b, metric));
}

void check_alignments(const Text& a, const Text& b) {
  const Length distance = reference_distance(a, b);
  Alignments alignments(encoded(a), encoded(b), Encoding::utf8());
  REQUIRE(!alignments.is_too_distant());
  std::set<std::string> seen;
  for (const Alignment* next; seen.size() < 20 && (next = alignments.next()) != nullptr;) {
    REQUIRE(std::ssize(next->ops) - std::ranges::count(next->ops, '=') == distance);
    REQUIRE(seen.emplace(next->ops.begin(), next->ops.end()).second);
  }
  REQUIRE(!seen.empty());
}

void check_weighted(const Text& a, const Text& b, const Text& alphabet, Input& input) {
  // Multiples of one unit reach the unweighted kernels, and most of the others round when added.
  const double unit = input.pick(std::array{1.0, 0.1, 0.5, 1e-18, 1e300, 5e-324});
  const auto cost = [&] {
    return input.pick(std::array{unit, unit, 2 * unit, forbidden, 0.0, 0.1, 0.3, 0.7, 3.0});
  };
  const auto side = [&] { return input.between(0, 3) == 0 ? no_character : input.pick(alphabet); };
  Prices prices({cost(), cost(), cost(), cost()});
  for (Length rules = input.flag() ? input.between(0, 12) : 0; rules > 0; --rules) {
    const Code source = side();
    const Code target = side();
    if (source != target) prices.add(source, target, cost());
  }

  const double want = reference_weighted(a, b, prices);
  Workspace workspace;
  Steps path;
  with_characters(encoded(a), encoded(b), Encoding::utf8(), [&](auto x, auto y) {
    REQUIRE(weighted_distance(x, y, prices.costs, workspace) == want);
    REQUIRE(trace_weighted(x, y, prices.costs, workspace, path) == want);
  });
  REQUIRE(want == forbidden || cost_of(path, a, b, prices) == want);
}

}  // namespace

void fuzz(Input& input) {
  const Length kind = input.between(0, 3);
  const Text& alphabet = input.alphabet();
  const auto [a, b] = input.pair(kind == 0 ? 1200 : 300, alphabet);
  if (kind == 0) return check_script(a, b, input);
  if (kind == 1) return check_alignments(a, b);
  check_weighted(a, b, alphabet, input);
}

}  // namespace editdist::test
