#include "core/fold/unicode.h"

#include <utf8proc.h>

#include <algorithm>
#include <stdexcept>

namespace editdist::unicode {
namespace {

struct Block {
  Point first;
  Point last;
};

// Whole blocks, so that letters which Unicode adds to them are covered.
constexpr Block latin_greek_and_cyrillic[] = {
    {0x0041, 0x02af},    // Basic Latin to IPA Extensions
    {0x0370, 0x03e1},    // Greek, up to the Coptic letters
    {0x03f0, 0x052f},    // the rest of Greek, Cyrillic and its Supplement
    {0x1c80, 0x1c8f},    // Cyrillic Extended-C
    {0x1d00, 0x1dbf},    // Phonetic Extensions
    {0x1e00, 0x1fff},    // Latin Extended Additional, Greek Extended
    {0x214e, 0x218f},    // turned f and reversed c
    {0x2c60, 0x2c7f},    // Latin Extended-C
    {0xa640, 0xa69f},    // Cyrillic Extended-B
    {0xa722, 0xa7ff},    // Latin Extended-D
    {0xab30, 0xab6f},    // Latin Extended-E
    {0x10780, 0x107bf},  // Latin Extended-F
    {0x1df00, 0x1dfff},  // Latin Extended-G
    {0x1e030, 0x1e08f},  // Cyrillic Extended-D
};

Points expand(Point point, int options, Expansion& room) {
  const utf8proc_ssize_t count = utf8proc_decompose_char(
      point, room.data(), std::ssize(room), static_cast<utf8proc_option_t>(options), nullptr);
  if (count < 0 || count > std::ssize(room)) throw std::logic_error("bad decomposition");
  return Points(room).first(count);
}

bool has_category(Point point, utf8proc_category_t first, utf8proc_category_t last) {
  const utf8proc_category_t category = utf8proc_category(point);
  return first <= category && category <= last;
}

}  // namespace

const char* version() { return utf8proc_unicode_version(); }

Point read(const std::uint8_t*& at, const std::uint8_t* end) {
  Point point = 0;
  const utf8proc_ssize_t width = utf8proc_iterate(at, end - at, &point);
  at += width > 0 ? width : 1;
  return width > 0 ? point : 0xfffd;
}

Bytes write(Point point, std::array<std::uint8_t, 4>& room) {
  return Bytes(room).first(utf8proc_encode_char(point, room.data()));
}

Points decompose(Point point, Expansion& room) {
  return expand(point, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, room);
}

Points fold_case(Point point, Expansion& room) {
  return expand(point, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD, room);
}

std::optional<Point> compose(Point starter, Point next) {
  constexpr Point first_mark = 0x300;
  // utf8proc 2.8 takes this vowel for an empty final consonant, and drops it after a syllable.
  constexpr Point hangul_o_yae = 0x11a7;
  if (next < first_mark || next == hangul_o_yae) return std::nullopt;
  Point pair[] = {starter, next};
  const auto options = static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_STABLE);
  if (utf8proc_normalize_utf32(pair, 2, options) != 1) return std::nullopt;
  return pair[0];
}

int combining_class(Point point) { return utf8proc_get_property(point)->combining_class; }

bool is_mark(Point point) {
  return has_category(point, UTF8PROC_CATEGORY_MN, UTF8PROC_CATEGORY_ME);
}

bool is_letter_mark_or_number(Point point) {
  return has_category(point, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_NO);
}

bool is_white_space(Point point) {
  constexpr Point next_line = 0x85;
  return ('\t' <= point && point <= '\r') || point == next_line ||
         has_category(point, UTF8PROC_CATEGORY_ZS, UTF8PROC_CATEGORY_ZP);
}

bool is_punctuation_or_symbol(Point point) {
  return has_category(point, UTF8PROC_CATEGORY_PC, UTF8PROC_CATEGORY_SO);
}

bool is_invisible(Point point) { return utf8proc_get_property(point)->ignorable != 0; }

bool is_latin_greek_or_cyrillic_letter(Point point) {
  return has_category(point, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_LO) &&
         std::any_of(std::begin(latin_greek_and_cyrillic), std::end(latin_greek_and_cyrillic),
                     [&](Block block) { return block.first <= point && point <= block.last; });
}

std::string_view plain_spelling(Point point) {
  // clang-format off
  switch (point) {
    case U'ł': return "l";
    case U'ø': return "o";
    case U'đ':
    case U'ð': return "d";
    case U'ħ': return "h";
    case U'ŧ': return "t";
    case U'ı': return "i";
    case U'æ': return "ae";
    case U'œ': return "oe";
    case U'þ': return "th";
    default: return {};
  }
  // clang-format on
}

}  // namespace editdist::unicode
