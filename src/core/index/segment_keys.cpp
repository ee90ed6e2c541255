#include "core/index/segment_keys.h"

#include <cassert>

namespace editdist {
namespace {

template <class Char>
SegmentKey key_of(Chars<Char> value, int number, int max_distance, Pacer& pacer) {
  const KeyLayout layout(std::ssize(value), number, max_distance);
  SegmentKey key = segment_key::head(number, segment_key::length_class(std::ssize(value))) |
                   segment_key::content(value.subspan(layout.start, layout.size), pacer);
  for (int sample = 0; sample < layout.samples; ++sample) {
    const Code character = value[layout.position_of(sample)];
    key |= SegmentKey{segment_key::character_class(character, layout.sample_bits)}
           << layout.shift_of(sample);
  }
  return key;
}

}  // namespace

Vector<SegmentKey> segment_keys(Bytes value, int max_distance, const Encoding& encoding) {
  assert(max_distance >= 0 && max_distance <= segment_key::largest_max_distance);
  Vector<SegmentKey> keys(max_distance + 1);
  Pacer pacer;
  with_characters(value, encoding, [&](auto characters) {
    for (int number = 0; number <= max_distance; ++number) {
      keys[number] = key_of(characters, number, max_distance, pacer);
    }
  });
  return keys;
}

}  // namespace editdist
