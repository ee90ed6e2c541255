// What a search finds, and how its finds rank.
#pragma once

#include <tuple>

#include "core/text.h"

namespace editdist {

// The characters from `start` up to but not including `end`, counted from 0.
struct Stretch {
  Length start;
  Length end;

  Length length() const { return end - start; }
  bool operator==(const Stretch&) const = default;
};

// The candidate of an end position: the longest of the nearest substrings that end there.
struct Occurrence : Stretch {
  Length distance;

  bool operator==(const Occurrence&) const = default;
};

// Which ends a caller needs. A scan may give it more.
enum class Wanted { all, any, nearest };

// Smaller distance, then greater length, then earlier start.
inline bool outranks(const Occurrence& a, const Occurrence& b) {
  return std::tuple(a.distance, b.length(), a.start) < std::tuple(b.distance, a.length(), b.start);
}

template <class Char>
Chars<Char> part_of(Chars<Char> text, Stretch stretch) {
  return text.subspan(stretch.start, stretch.length());
}

}  // namespace editdist
