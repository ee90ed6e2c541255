#include "core/search/grams.h"

#include <algorithm>

#include "core/hash_table.h"

namespace editdist {

Vector<GramKey> gram_keys(Bytes value, const Encoding& encoding) {
  const Length most = std::min<Length>(std::ssize(value), most_grams_per_value);
  Vector<GramKey> keys;
  keys.reserve(most + 2);
  keys.push_back(every_value_key);

  HashSet seen;
  seen.reserve(most);
  for_each_gram(value, encoding, [&](GramKey key) {
    if (seen.insert(static_cast<std::uint64_t>(key))) keys.push_back(key);
    return std::ssize(keys) - 1 <= most_grams_per_value;
  });

  if (std::ssize(keys) - 1 > most_grams_per_value) return {every_value_key, oversized_value_key};
  std::ranges::sort(keys);
  return keys;
}

}  // namespace editdist
