// A way through the distance matrix, and its two readings: a script and an alignment.
#pragma once

#include <algorithm>

#include "core/text.h"

namespace editdist {

// The longest string, in characters, that the code of this folder takes. No method needs more
// than 80 bytes for each character of the longer string, so a call stays under 1 GB.
inline constexpr Length max_aligned_length = 12'000'000;

enum class Step : std::uint8_t { match, substitute, remove, insert, transpose };

// How many characters a step takes from a, the source, and from b, the target.
constexpr Length source_width(Step step) {
  return step == Step::insert ? 0 : step == Step::transpose ? 2 : 1;
}
constexpr Length target_width(Step step) {
  return step == Step::remove ? 0 : step == Step::transpose ? 2 : 1;
}

// The steps from the start of both strings to their end.
using Steps = Buffer<Step>;

inline void append(Steps& path, Step step, Length count) { path.insert(path.end(), count, step); }

struct Edit {
  Step step;
  // The characters of each string that come before the edit.
  Length source_offset;
  Length target_offset;
  Bytes source;
  Bytes target;
};

// Takes that many characters off the front of the text, which must have them.
inline Bytes take(Bytes& text, Length characters, const Encoding& encoding) {
  const std::uint8_t* at = text.data();
  const std::uint8_t* const end = at + text.size();
  if (characters > 2 && encoding.is_narrow(text.first(characters))) {
    at += characters;
  } else {
    for (; characters > 0; --characters) encoding.next(at, end);
  }
  const Bytes taken(text.data(), at);
  text = Bytes(at, end);
  return taken;
}

// Calls visit(edit) for each step that is not a match, left to right.
template <class Visit>
void for_each_edit(const Steps& path, Bytes a, Bytes b, const Encoding& encoding, Visit visit) {
  Pacer pacer;
  Length i = 0;
  Length j = 0;
  for (auto at = path.begin();; ++at) {
    const auto edit = std::find_if(at, path.end(), [](Step step) { return step != Step::match; });
    if (edit == path.end()) return;
    const Length matches = edit - at;
    at = edit;
    take(a, matches, encoding);
    take(b, matches, encoding);
    visit(Edit{*at, i + matches, j + matches, take(a, source_width(*at), encoding),
               take(b, target_width(*at), encoding)});
    i += matches + source_width(*at);
    j += matches + target_width(*at);
    pacer.advance(matches + 1);
  }
}

// Both strings with a hyphen for each gap, and one of "=XDI" for each column.
struct Alignment {
  Buffer<std::uint8_t> source;
  Buffer<std::uint8_t> ops;
  Buffer<std::uint8_t> target;

  // The path must have no transposition.
  void assign(const Steps& path, Bytes a, Bytes b, const Encoding& encoding);
};

}  // namespace editdist
