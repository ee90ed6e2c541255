#include "core/records/normal_form.h"

#include <algorithm>
#include <array>
#include <limits>
#include <string_view>

#include "core/fold/options.h"
#include "core/hash.h"

namespace editdist::records {
namespace {

// What programs and people write for "unknown". A placeholder that is not here is still a common
// value, and agreement on a common value weighs little.
constexpr std::string_view placeholders[] = {
    "n a",        "nan",           "nil",        "no data",      "none",        "not applicable",
    "not given",  "not available", "not known",  "not provided", "null",        "missing",
    "tbd",        "undefined",     "unk",        "unknown",      "unspecified", "not specified",
    "0001 01 01", "1753 01 01",    "1899 12 30", "1900 01 01",   "9999 12 31",
};

bool is_placeholder(std::string_view normal) {
  if (std::ranges::find(placeholders, normal) != std::end(placeholders)) return true;
  // One character over and over, as in 000-000-0000. Shorter runs are often real numbers.
  constexpr std::ptrdiff_t min_run = 5;
  return !normal.empty() &&
         std::ranges::all_of(normal, [&](char c) { return c == normal[0] || c == ' '; }) &&
         std::ranges::count(normal, normal[0]) >= min_run;
}

bool is_number(std::string_view word, std::size_t min_digits, std::size_t max_digits) {
  return min_digits <= word.size() && word.size() <= max_digits &&
         std::ranges::all_of(word, [](char c) { return '0' <= c && c <= '9'; });
}

// Two digits for a number of one or two, or for an English month. Otherwise empty.
std::string_view day_or_month(std::string_view word, std::array<char, 2>& room) {
  static constexpr std::string_view months[] = {"january",   "february", "march",    "april",
                                                "may",       "june",     "july",     "august",
                                                "september", "october",  "november", "december"};
  if (is_number(word, 1, 2)) {
    room = {word.size() == 2 ? word[0] : '0', word.back()};
    return {room.data(), room.size()};
  }
  for (int month = 1; month <= 12 && word.size() >= 3; ++month) {
    if (!months[month - 1].starts_with(word)) continue;
    room = {static_cast<char>('0' + month / 10), static_cast<char>('0' + month % 10)};
    return {room.data(), room.size()};
  }
  return {};
}

// Spells a date as "1990 03 12". Where day and month could be either way round, the day is taken to
// come first. If that is wrong, the date still has the same words.
void respell_date(Buffer<std::uint8_t>& normal) {
  std::string_view text = as_string(normal);
  for (const std::string_view midnight : {" 00 00 00 00", " 00 00 00", "t00 00 00z", "t00 00 00"}) {
    if (text.ends_with(midnight)) text.remove_suffix(midnight.size());
  }
  std::array<std::string_view, 3> words;
  if (is_number(text, 8, 8) && text.substr(4, 2) <= "12" && text.substr(6) <= "31") {
    words = {text.substr(0, 4), text.substr(4, 2), text.substr(6)};
  } else {
    const std::size_t first = text.find(' ');
    const std::size_t last = text.rfind(' ');
    if (first == last) return;
    words = {text.substr(0, first), text.substr(first + 1, last - first - 1),
             text.substr(last + 1)};
  }
  if (!is_number(words[0], 4, 4)) {
    std::swap(words[0], words[2]);
    if (!is_number(words[0], 4, 4)) return;
    const bool is_month_first =
        !is_number(words[2], 1, 2) || (is_number(words[1], 2, 2) && words[1] > "12");
    if (is_month_first) std::swap(words[1], words[2]);
  }
  std::array<char, 2> month;
  std::array<char, 2> day;
  if (day_or_month(words[1], month).empty() || day_or_month(words[2], day).empty()) return;
  const std::string_view year = words[0];
  const char date[] = {year[0],  year[1],  year[2], year[3], ' ',
                       month[0], month[1], ' ',     day[0],  day[1]};
  normal.assign(std::begin(date), std::end(date));
}

}  // namespace

void normalise(Bytes text, Buffer<std::uint8_t>& normal) {
  std::size_t size = std::min(text.size(), max_value_bytes);
  while (size > 0 && size < text.size() && (text[size] & 0xc0) == 0x80) --size;
  const Bytes head = text.first(size);
  normal.clear();
  if (is_ascii(head)) {
    normal.resize(size);
    normal.resize(fold_ascii(head, normal.data()));
  } else {
    fold_utf8(head, std::numeric_limits<std::size_t>::max(), normal);
  }
  refold_utf8({.marks = true, .punctuation = true}, normal);
  respell_date(normal);
  if (is_placeholder(as_string(normal))) normal.clear();
  if (size < text.size() && !normal.empty()) {
    normal.push_back(' ');
    for (auto rest = hash_of(text.subspan(size)); rest > 0; rest /= 26) {
      normal.push_back('a' + rest % 26);
    }
  }
}

std::uint64_t hash_of(Bytes text) {
  Pacer pacer;
  std::uint64_t hash = text.size();
  for (; text.size() >= 8; text = text.subspan(8)) {
    pacer.advance(1);
    hash = mix(hash ^ load_word(text.data())) + 1;
  }
  std::uint64_t tail = 1;
  for (const std::uint8_t byte : text) tail = tail << 8 | byte;
  return mix(mix(hash) ^ tail);
}

}  // namespace editdist::records
