#include "core/search/grams.h"

#include <algorithm>
#include <bit>

namespace editdist {

Vector<GramKey> gram_keys(Bytes value, const Encoding& encoding) {
  const Length most = std::min<Length>(std::ssize(value), most_grams_per_value);
  Vector<GramKey> keys;
  keys.reserve(most + 2);
  keys.push_back(every_value_key);

  // A set with linear probing, at most half full, in which 0 marks a free slot.
  const int bits = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(2 * most + 1)));
  Vector<GramKey> seen(std::size_t{1} << bits);
  Pacer pacer;
  for_each_gram(value, encoding, [&](GramKey key) {
    std::size_t slot = static_cast<std::uint64_t>(key) * 0x9e3779b97f4a7c15U >> (64 - bits);
    for (; seen[slot] != 0; slot = (slot + 1) & (seen.size() - 1)) {
      if (seen[slot] == key) return true;
      pacer.advance(1);
    }
    seen[slot] = key;
    keys.push_back(key);
    return std::ssize(keys) - 1 <= most_grams_per_value;
  });

  if (std::ssize(keys) - 1 > most_grams_per_value) return {every_value_key, oversized_value_key};
  std::ranges::sort(keys);
  return keys;
}

}  // namespace editdist
