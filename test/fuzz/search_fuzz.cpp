// Every kind of search against the definitions.
#include "core/search/searcher.h"
#include "core/search/windows.h"
#include "fuzz/input.h"
#include "fuzz/occurrences.h"
#include "support/search.h"

namespace editdist::test {
namespace {

// Relatives of the pattern among other text, which is sometimes longer than a window.
Text read_haystack(Input& input, const Text& pattern, const Text& alphabet) {
  const bool is_long = pattern.size() <= 16 && input.between(0, 63) == 63;
  Text haystack = input.samples().text(is_long ? least_window_step - input.size(64) : 0, alphabet);
  for (Length parts = input.between(0, 4); parts > 0; --parts) {
    const Text part = input.relative(pattern, 600, alphabet);
    haystack.insert(haystack.end(), part.begin(), part.end());
  }
  return haystack;
}

}  // namespace

void fuzz(Input& input) {
  const Metric metric = input.pick(search_metrics);
  const Text& alphabet = input.alphabet();
  const Text pattern = input.text(300, alphabet);
  const Text text = read_haystack(input, pattern, alphabet);
  const Length m = std::ssize(pattern);

  Occurrences all = reference_candidates(text, pattern, m, metric);
  std::optional<Occurrence> best;
  if (!all.empty()) best = *std::min_element(all.begin(), all.end(), outranks);
  const Length bound = input.bound(best ? best->distance : 0);
  std::erase_if(all, [&](const Occurrence& each) { return each.distance > bound; });
  const bool empty_matches = m == 0 || (metric != Metric::hamming && m <= bound);

  const ByteString haystack = encoded(text);
  Searcher searcher(Encoding::utf8());
  searcher.set_pattern(encoded(pattern));
  REQUIRE(searcher.contains(haystack, bound, metric) == (empty_matches || !all.empty()));
  REQUIRE(searcher.find_best(haystack, metric) == best);
  require_occurrences(searcher, haystack, bound, metric, all);
}

}  // namespace editdist::test
