#include "core/distance/word_similarity.h"

#include <algorithm>
#include <cassert>
#include <cstdlib>

#include "core/distance/similarity.h"

namespace editdist {
namespace {

// Calls visit(word) for as long as it returns true.
template <class Visit>
void for_each_word(Bytes text, Pacer& pacer, Visit visit) {
  std::size_t start = 0;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    pacer.advance(1);
    if (at < text.size() && !separates_words(text[at])) continue;
    if (at > start && !visit(text.subspan(start, at - start))) return;
    start = at + 1;
  }
}

}  // namespace

bool has_too_many_words(Bytes text) {
  if (std::ssize(text) <= 2 * most_words) return false;
  Length words = 0;
  Pacer pacer;
  for_each_word(text, pacer, [&](Bytes /*word*/) { return ++words <= most_words; });
  return words > most_words;
}

void WordScorer::split(Bytes text, Phrase& phrase) {
  phrase.words.clear();
  phrase.letters = 0;
  const Encoding& encoding = comparer_.encoding();
  const bool is_narrow = encoding.is_narrow(text);
  for_each_word(text, pacer_, [&](Bytes word) {
    phrase.words.push_back({word, is_narrow ? std::ssize(word) : encoding.length(word)});
    phrase.letters += phrase.words.back().length;
    return true;
  });
  assert(std::ssize(phrase.words) <= most_words);
}

// Two words are never further apart than their lengths together, so some best pairing gives each of
// the fewer words a partner. It starts from all the others being unpaired, and each pair costs its
// distance less the length that it saves. A distance that puts every pairing over the bound need
// not be known exactly.
Length WordScorer::distance(const Phrase& fewer, const Phrase& more, Length bound) {
  resize_empty(costs_, fewer.words.size() * more.words.size());
  std::int32_t* cost = costs_.data();
  Length at_least = 0;
  for (const Token& word : fewer.words) {
    // The words before this one have taken so much of the bound, whatever their partners.
    const Length rest = bound - at_least;
    Length nearest = bound + 1;
    for (const Token& partner : more.words) {
      const Length apart =
          std::abs(word.length - partner.length) > rest
              ? rest + 1
              : comparer_.bounded_distance(partner.text, word.text, rest, Metric::levenshtein);
      nearest = std::min(nearest, apart);
      *cost++ = static_cast<std::int32_t>(apart - partner.length);
      pacer_.advance(16 + word.length + partner.length);
    }
    at_least += nearest;
    if (at_least > bound) return at_least;
  }
  return more.letters +
         assignment_.least_cost(costs_, std::ssize(fewer.words), std::ssize(more.words));
}

double WordScorer::score(Bytes other, double least) {
  split(other, other_);
  const Length n = std::max(probe_.letters, other_.letters);
  const Length bound = bound_for_similarity(n, least);
  return similarity(n, probe_.words.size() <= other_.words.size()
                           ? distance(probe_, other_, bound)
                           : distance(other_, probe_, bound));
}

}  // namespace editdist
