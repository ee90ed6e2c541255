// The keys of the three indexes. On valid text no lookup may miss a value within its bound; on any
// other bytes, as text or as a key, nothing may be read out of bounds.
#include "core/index/key_lookup.h"
#include "core/index/trie.h"
#include "core/search/gram_filter.h"
#include "core/search/pattern.h"
#include "fuzz/input.h"
#include "support/reference.h"

namespace editdist::test {
namespace {

struct Lookup {
  ByteString value;
  ByteString pattern;
  Length bound;
  Metric metric;
  const Encoding& encoding;
};

bool gin_finds(const Lookup& lookup, Input& input) {
  const int max_distance = static_cast<int>(input.between(0, segment_key::largest_max_distance));
  const KeyLookup keys(lookup.pattern, lookup.bound, lookup.metric, max_distance, lookup.encoding);
  const Vector<SegmentKey> stored = segment_keys(lookup.value, max_distance, lookup.encoding);
  REQUIRE(std::ssize(stored) == max_distance + 1);
  const auto any_key = static_cast<SegmentKey>(input.bits(sizeof(SegmentKey)));
  bool found = false;
  for (const KeyRange& range : keys.ranges()) {
    REQUIRE(range.first <= range.last);
    const SegmentKey sketch = any_key & ((SegmentKey{1} << segment_key::sketch_bits) - 1);
    REQUIRE(range.filter == nullptr ||
            range.filter->passes(any_key) == range.filter->passes(sketch));
    found |= range.accepts(stored[segment_key::number_of(range.first)]);
  }
  return found;
}

bool grams_find(const Lookup& lookup) {
  const Metric metric = is_searchable(lookup.metric) ? lookup.metric : Metric::levenshtein;
  const GramFilter filter(lookup.pattern, lookup.bound, metric, lookup.encoding);
  const Vector<GramKey> stored = gram_keys(lookup.value, lookup.encoding);
  REQUIRE(std::ranges::adjacent_find(stored, std::greater_equal()) == stored.end());
  return filter.passes([&](std::size_t i) {
    return std::ranges::any_of(stored, [&](GramKey key) {
      return gram_prefix(key, filter.prefix_length(i)) == filter.keys()[i];
    });
  });
}

// Walks the key in pieces, as the nodes of a trie would cut it. Returns nothing if it is pruned.
std::optional<TrieWalk> walk_trie(const TriePattern& pattern, Bytes key, Input& input) {
  TrieWalk walk;
  while (!key.empty()) {
    const Bytes part = key.first(std::min<Length>(input.between(1, 9), std::ssize(key)));
    if (!walk.advance(pattern, part)) return std::nullopt;
    key = key.subspan(part.size());
  }
  return walk;
}

void check_valid_text(Input& input) {
  const Text& alphabet = input.alphabet();
  const auto [value, pattern] = input.pair(300, alphabet);
  const Metric metric = input.pick(all_metrics);
  const Length distance = reference_distance(value, pattern, metric);
  if (distance > unbounded) return;
  Lookup lookup{encoded(value), encoded(pattern), std::max(distance, input.bound(distance)), metric,
                Encoding::utf8()};
  REQUIRE(gin_finds(lookup, input));

  const TrieHeader header(std::ssize(value));
  ByteString key = lookup.value;
  key.insert(key.begin(), header.bytes().begin(), header.bytes().end());
  const TriePattern trie_pattern({lookup.pattern, lookup.bound, metric}, lookup.encoding);
  const std::optional<TrieWalk> walk = walk_trie(trie_pattern, key, input);
  REQUIRE(walk && walk->least_distance() <= distance);
  REQUIRE(!walk->is_exact(trie_pattern) || walk->least_distance() == distance);

  Text haystack = input.text(4, alphabet);
  haystack.insert(haystack.begin() + std::ssize(haystack) / 2, value.begin(), value.end());
  lookup.value = encoded(haystack);
  REQUIRE(!is_searchable(metric) || grams_find(lookup));
}

void check_any_bytes(Input& input) {
  const auto any_bytes = [&] {
    const Bytes bytes = input.bytes(input.size(140));
    return ByteString(bytes.begin(), bytes.end());
  };
  Lookup lookup{any_bytes(), any_bytes(), input.bound(2), input.pick(all_metrics),
                input.flag() ? Encoding::utf8() : Encoding::single_byte()};
  gin_finds(lookup, input);
  grams_find(lookup);
  const TriePattern pattern({lookup.pattern, lookup.bound, lookup.metric}, lookup.encoding);
  const std::optional<TrieWalk> walk = walk_trie(pattern, lookup.value, input);
  REQUIRE(!walk || walk->least_distance() <= lookup.bound);

  // Whatever the bytes, a value is found under itself.
  lookup.value = lookup.pattern;
  REQUIRE(gin_finds(lookup, input));
}

}  // namespace

void fuzz(Input& input) { input.flag() ? check_any_bytes(input) : check_valid_text(input); }

}  // namespace editdist::test
