#include "core/nearest/entries.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <numeric>

#include "core/hash.h"

namespace editdist {
namespace {

// From the top, a key has the low bits of the first characters, a hash of the others, and the
// number of the entry.
constexpr Length leading_characters = 7;
constexpr int character_bits = 5;
constexpr int hash_bits = 9;

constexpr int digit_bits = 11;
constexpr std::size_t digits = std::size_t{1} << digit_bits;
constexpr int key_bits = leading_characters * character_bits + hash_bits + Entries::size_bits;
static_assert(key_bits <= 64);

std::uint64_t key_of(Bytes string, Member number) {
  const Bytes head = string.first(std::min(std::ssize(string), leading_characters));
  std::uint64_t key = 0;
  for (const std::uint8_t character : head) {
    key = key << character_bits | character % (1 << character_bits);
  }
  std::uint64_t hash = 0;
  for (const std::uint8_t character :
       string.last(std::min<std::size_t>(string.size() - head.size(), 32))) {
    hash = 33 * hash + character;
  }
  return (key << hash_bits | mix(hash) >> (64 - hash_bits)) << Entries::size_bits | number;
}

void radix_sort(Buffer<std::uint64_t>& keys) {
  Buffer<std::uint64_t> sorted(keys.size());
  for (int shift = Entries::size_bits; shift < key_bits; shift += digit_bits) {
    std::array<Member, digits> starts{};
    for (const std::uint64_t key : keys) ++starts[(key >> shift) % digits];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), Member{0});
    for (const std::uint64_t key : keys) sorted[starts[(key >> shift) % digits]++] = key;
    keys.swap(sorted);
  }
}

}  // namespace

Buffer<Member> by_likeness(const Entries& entries) {
  assert(entries.size() <= Entries::greatest_size);
  Buffer<std::uint64_t> keys(entries.size());
  for (Member i = 0; i < keys.size(); ++i) keys[i] = key_of(entries.string(i), i);
  keys.size() < digits / 8 ? std::sort(keys.begin(), keys.end()) : radix_sort(keys);
  Buffer<Member> order(keys.size());
  for (Member i = 0; i < keys.size(); ++i) order[i] = keys[i] % Entries::greatest_size;
  return order;
}

}  // namespace editdist
