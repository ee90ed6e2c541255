#include "core/records/normal_form.h"

#include <algorithm>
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
    "0001 01 01", "1753 01 01",    "1899 12 30", "1900 01 01",   "01 01 1900",  "9999 12 31",
};

bool is_placeholder(std::string_view normal) {
  for (const std::string_view midnight : {" 00 00 00 00", " 00 00 00"}) {
    if (normal.ends_with(midnight)) normal.remove_suffix(midnight.size());
  }
  if (std::ranges::find(placeholders, normal) != std::end(placeholders)) return true;
  // One character over and over, as in 000-000-0000. Shorter runs are often real numbers.
  constexpr std::ptrdiff_t min_run = 5;
  return !normal.empty() &&
         std::ranges::all_of(normal, [&](char c) { return c == normal[0] || c == ' '; }) &&
         std::ranges::count(normal, normal[0]) >= min_run;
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
