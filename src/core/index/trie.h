// The keys of the trie index, and a lower bound on the distance to all keys below a trie node.
//
// A key is a string's length in characters, then its bytes. This format is stored: never change it.
//
//   length < 255   one byte
//   otherwise      the byte 255, then the length in three bytes, most significant first
//
// With the length first, every node below the top knows which diagonal of the distance matrix its
// strings end on. Distances never fall along a diagonal (Ukkonen, "Algorithms for Approximate
// String Matching"), so the cell of that diagonal in the current column is the bound.
#pragma once

#include <array>
#include <cstdint>

#include "core/distance/column.h"
#include "core/distance/distance.h"
#include "core/query.h"

namespace editdist {

struct TrieHeader {
  static constexpr std::uint8_t long_marker = 255;
  static constexpr std::size_t long_size = 4;

  // The length is below 2^24.
  explicit TrieHeader(Length length);

  Bytes bytes() const { return {storage.data(), size_of(storage[0])}; }
  static std::size_t size_of(std::uint8_t first) { return first == long_marker ? long_size : 1; }
  // The string of a whole key.
  static Bytes value_of(Bytes key) { return key.subspan(size_of(key[0])); }

  std::array<std::uint8_t, long_size> storage{};
};

// A string to search the trie for. Its size does not grow with the string's: only the first 64
// characters guide the search, and the caller verifies what they leave open.
class TriePattern {
 public:
  static constexpr Length guiding_length = word_bits;

  TriePattern(const ThresholdQuery& query, const Encoding& encoding);

  const ThresholdQuery& query() const { return query_; }

 private:
  friend class TrieWalk;

  ThresholdQuery query_;
  Length length_;
  const Encoding* encoding_;
  MatchMasks<1> masks_;
};

// The state of one pattern after some bytes of a key, which may end inside a character.
class TrieWalk {
 public:
  // Returns false, and may stop early, if no key that goes on this way is within the bound.
  bool advance(const TriePattern& pattern, Bytes bytes);

  // No key that starts with the bytes so far is nearer.
  Length least_distance() const { return least_; }

  // After a whole key: is least_distance() the distance itself?
  bool is_exact(const TriePattern& pattern) const {
    return depth_ == length_ && pattern.length_ <= TriePattern::guiding_length &&
           shifts(pattern.query_.metric);
  }

 private:
  static constexpr std::int32_t unknown = -1;

  void read_header(const TriePattern& pattern, Bytes& bytes);
  template <Metric M>
  void read_text(const TriePattern& pattern, Bytes bytes);

  Column<Metric::levenshtein> column_;  // Every metric's has the same fields.
  Length least_ = 0;
  std::int32_t length_ = unknown;
  std::int32_t depth_ = 0;  // In whole characters.
  // The header or character that is partly read, and how many of its bytes are to come.
  std::uint32_t partial_ = 0;
  std::int32_t missing_ = 0;
};

}  // namespace editdist
