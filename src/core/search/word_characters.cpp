#include "core/search/word_characters.h"

#include "core/fold/fold.h"
#include "core/fold/unicode.h"

namespace editdist {
namespace {

bool is_word_character(Code code, const Charset& charset) {
  Buffer<std::uint8_t> own;
  Buffer<std::uint8_t> converted;
  encode(code, own);
  if (!charset.is_utf8 &&
      (charset.transcoder == nullptr || !charset.transcoder->to_utf8(own, converted))) {
    return true;
  }
  const Bytes utf8 = charset.is_utf8 ? own : converted;
  const std::uint8_t* at = utf8.data();
  return unicode::is_letter_mark_or_number(unicode::read(at, at + utf8.size()));
}

}  // namespace

bool WordCharacters::contains_wide(Code code) {
  if (const bool* known = known_.find(code)) return *known;
  const bool is_in_words = is_word_character(code, charset_);
  known_.insert(code, is_in_words);
  return is_in_words;
}

}  // namespace editdist
