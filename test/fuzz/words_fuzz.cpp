// Word similarity and the search for whole words against their definitions.
#include "core/distance/word_similarity.h"
#include "core/search/word_searcher.h"
#include "fuzz/input.h"
#include "fuzz/occurrences.h"
#include "support/words.h"

namespace editdist::test {
namespace {

void check_similarity(Input& input, const Text& alphabet) {
  constexpr Length longest = 22;  // The reference is exponential in the number of words.
  auto [a, b] = input.pair(longest, alphabet);
  for (Text* text : {&a, &b}) text->resize(std::min(std::ssize(*text), longest));
  const double want = reference_word_similarity(a, b);
  const double floor = input.flag() ? want : static_cast<double>(input.between(0, 20)) / 20;

  const ByteString x = encoded(a);
  const ByteString y = encoded(b);
  WordScorer scorer(Encoding::utf8());
  scorer.aim(x);
  REQUIRE(scorer.score(y) == want);
  const double above_floor = scorer.score(y, floor);
  REQUIRE(want >= floor ? above_floor == want : above_floor < floor);
}

void check_search(Input& input, const Text& alphabet) {
  constexpr Length longest = 70;
  const Metric metric = input.pick(search_metrics);
  const Text pattern = input.text(longest, alphabet);
  Text text;
  for (Length parts = input.between(0, 3); parts > 0; --parts) {
    const Text part = input.relative(pattern, longest, alphabet);
    text.insert(text.end(), part.begin(), part.end());
  }
  const Length bound = input.bound(2);
  const Occurrences all = reference_word_candidates(text, pattern, bound, metric);

  const ByteString haystack = encoded(text);
  WordSearcher searcher(Encoding::utf8(), {});
  searcher.set_pattern(encoded(pattern));
  REQUIRE(searcher.contains(haystack, bound, metric) == !all.empty());
  require_occurrences(searcher, haystack, searcher.useful_bound(haystack, bound), metric, all);
}

}  // namespace

void fuzz(Input& input) {
  Samples samples = input.samples();
  const Text alphabet = alphabet_of_words(samples);
  if (input.flag()) {
    check_similarity(input, alphabet);
  } else {
    check_search(input, alphabet);
  }
}

}  // namespace editdist::test
