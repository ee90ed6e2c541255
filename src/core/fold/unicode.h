// What folding needs to know about one code point. The data is utf8proc's, except for scripts and
// strokes, of which it has none. Nothing here allocates or looks at the locale.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "core/text.h"

namespace editdist::unicode {

using Point = std::int32_t;
using Points = std::span<const Point>;

// Room for what one code point turns into. Unicode promises that 18 is enough.
using Expansion = std::array<Point, 18>;

// As in "15.0.0".
const char* version();

// Reads UTF-8 at `at` and steps past it. A byte that starts no character is read as U+FFFD.
Point read(const std::uint8_t*& at, const std::uint8_t* end);
Bytes write(Point point, std::array<std::uint8_t, 4>& room);

// The full compatibility decomposition, with its marks not yet in canonical order.
Points decompose(Point point, Expansion& room);

// The full case folding, decomposed.
Points fold_case(Point point, Expansion& room);

// The character that NFC makes of the two.
std::optional<Point> compose(Point starter, Point next);

// From 0, for a starter, to 254.
int combining_class(Point point);

bool is_mark(Point point);
bool is_letter_mark_or_number(Point point);
bool is_white_space(Point point);
bool is_punctuation_or_symbol(Point point);

// Default_Ignorable_Code_Point: byte-order marks, joiners, soft hyphens, variation selectors...
bool is_invisible(Point point);

bool is_latin_greek_or_cyrillic_letter(Point point);

// The ASCII for a small letter, such as ø or æ, that Unicode does not decompose. Otherwise empty.
std::string_view plain_spelling(Point point);

}  // namespace editdist::unicode
