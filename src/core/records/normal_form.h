// The form in which the values of records are compared.
#pragma once

#include "core/text.h"

namespace editdist::records {

// Only so much of a value is compared. The rest counts as one word, equal or not.
inline constexpr std::size_t max_value_bytes = 2000;

// Replaces `normal` with the folded words of UTF-8 text, one space apart, with no punctuation.
// It is empty if the text is blank, or a placeholder such as "n/a" or "0000-00-00".
void normalise(Bytes text, Buffer<std::uint8_t>& normal);

std::uint64_t hash_of(Bytes text);

// Calls visit(word) for each word of a normal form.
template <class Visit>
void for_each_word(Bytes normal, Visit visit) {
  for (std::size_t start = 0, end = 0; start < normal.size(); start = ++end) {
    while (end < normal.size() && normal[end] != ' ') ++end;
    visit(normal.subspan(start, end - start));
  }
}

}  // namespace editdist::records
