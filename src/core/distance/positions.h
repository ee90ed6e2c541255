// Where each character of a string occurs, in O(length) time and space on any alphabet.
#pragma once

#include "core/text.h"

namespace editdist {

// Returns 0 to |text| - 1, ordered by the character at that position and then by position.
template <class Char>
Buffer<std::int32_t> positions_by_character(Chars<Char> text);

}  // namespace editdist
