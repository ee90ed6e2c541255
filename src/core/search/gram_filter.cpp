#include "core/search/gram_filter.h"

#include <algorithm>
#include <bitset>
#include <cassert>

namespace editdist {
namespace {

// Each key costs the reading of its list of rows, and on the notes of `bench/run search` more than
// this many for each of k + 1 pieces slow a lookup down. One edit touches at most five.
constexpr Length grams_per_piece = 6;

// These bound a scan's memory. GIN gathers the rows of each prefix in a bitmap of its own.
constexpr Length most_whole_grams = 256;
constexpr Length most_prefixes = 16;

// Nearly every value has any one character.
constexpr int shortest_prefix = 2;

}  // namespace

GramFilter::GramFilter(Bytes pattern, Length k, Metric metric, const Encoding& encoding) : k_(k) {
  assert(k >= 0);
  const Length pattern_length = encoding.length(pattern);
  // Longer grams are rarer, but k edits can touch all those of a short pattern.
  for (; length_ >= shortest_prefix; --length_) {
    if (choose_grams(pattern, pattern_length, transposes(metric) ? 2 : 1, encoding)) return;
  }
  length_ = gram_length;
  keys_.assign(1, every_value_key);
}

// Spreads grams evenly over the pattern. Fails if they would pass a value that has none of them.
bool GramFilter::choose_grams(Bytes pattern, Length pattern_length, int edit_width,
                              const Encoding& encoding) {
  const Length places = pattern_length - length_ + 1;
  const Length count = std::min({places, grams_per_piece * (k_ + 1),
                                 length_ == gram_length ? most_whole_grams : most_prefixes});
  if (count <= k_) return false;
  const auto start = [&](Length i) {
    return (i - 1) * (places - 1) / std::max<Length>(count - 1, 1);
  };

  keys_.assign(count + 1, oversized_value_key);
  first_untouched_.assign(count + 1, 0);
  for (Length i = 1, next = 1; i <= count; ++i) {
    while (next <= count && start(next) < start(i) + length_ - 1 + edit_width) ++next;
    first_untouched_[i] = next;
  }
  if (passes([](std::size_t) { return false; })) return false;

  Length i = 1;
  Length to_skip = 0;
  for_each_gram(pattern, encoding, [&](GramKey key) {
    if (to_skip-- > 0) return true;
    keys_[i] = gram_prefix(key, length_);
    to_skip = start(i + 1) - start(i) - 1;
    return ++i <= count;
  });
  return true;
}

void GramFilter::find_keys(Bytes value, const Encoding& encoding,
                           Vector<std::uint8_t>& found) const {
  found.assign(keys_.size(), 0);
  found[0] = passes_everything();
  if (passes_everything()) return;

  // Most grams of a value are none of the pattern's, and one bit says so.
  constexpr int bits = 10;
  const auto bit_of = [](GramKey key) {
    return static_cast<std::uint64_t>(key) * 0x9e3779b97f4a7c15U >> (64 - bits);
  };
  std::bitset<1 << bits> wanted;
  for (const GramKey key : keys_) wanted[bit_of(key)] = true;
  for_each_gram(value, encoding, [&](GramKey key) {
    key = gram_prefix(key, length_);
    if (wanted[bit_of(key)]) {
      for (std::size_t i = 1; i < keys_.size(); ++i) found[i] |= keys_[i] == key;
    }
    return true;
  });
}

double GramFilter::chance_to_pass(double chance_of_gram) const {
  if (passes_everything()) return 1;
  // The chance that passes() comes to each key with the present number of edits, and with one more.
  Vector<double> now(keys_.size() + 1);
  Vector<double> later(keys_.size() + 1);
  now[1] = 1;
  double passed = 0;
  for (Length edits = 0; edits <= k_; ++edits) {
    for (std::size_t i = 1; i < keys_.size(); ++i) {
      now[i + 1] += now[i] * chance_of_gram;
      later[first_untouched_[i]] += now[i] * (1 - chance_of_gram);
    }
    passed += now.back();
    now.swap(later);
    std::ranges::fill(later, 0);
  }
  return passed;
}

}  // namespace editdist
