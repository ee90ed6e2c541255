#include "core/fold/options.h"

#include <algorithm>
#include <array>

#include "core/fold/unicode.h"
#include "core/paced_sort.h"

namespace editdist {
namespace {

using unicode::Point;

constexpr Point nothing = -1;

Point without_marks(Point point) {
  constexpr Point alef = 0x627;
  constexpr Point yeh = 0x64a;
  switch (point) {
    case 0x622:  // alef with madda
    case 0x623:  // alef with hamza above
    case 0x625:  // alef with hamza below
      return alef;
    case 0x649:  // alef maksura
      return yeh;
    case 0x640:  // tatweel
      return nothing;
    default:
      break;
  }
  const bool is_hebrew_or_arabic =
      (0x590 <= point && point <= 0x6ff) || (0x870 <= point && point <= 0x8ff) || point == 0xfb1e;
  return is_hebrew_or_arabic && unicode::is_mark(point) ? nothing : point;
}

Point without_punctuation(Point point) {
  if (('a' <= point && point <= 'z') || ('0' <= point && point <= '9')) return point;
  if (point == '\'' || point == U'‘' || point == U'’' || point == U'ʼ') return nothing;
  return unicode::is_punctuation_or_symbol(point) ? ' ' : point;
}

Point replacement(Point point, FoldOptions options) {
  if (options.marks) point = without_marks(point);
  return options.punctuation && point != nothing ? without_punctuation(point) : point;
}

class Utf8Transcoder final : public Transcoder {
 public:
  bool to_utf8(Bytes text, Buffer<std::uint8_t>& utf8) override {
    utf8.insert(utf8.end(), text.begin(), text.end());
    return true;
  }
  bool from_utf8(Bytes utf8, Buffer<std::uint8_t>& text) override { return to_utf8(utf8, text); }
};

class CharacterReplacer {
 public:
  CharacterReplacer(FoldOptions options, Transcoder* transcoder)
      : options_(options), transcoder_(transcoder) {}

  // The result is no longer than the character, and is valid until the next call.
  Bytes replace(Bytes character) {
    const Point point = point_of(character);
    if (point == nothing) return character;
    const Point wanted = replacement(point, options_);
    if (wanted == point) return character;
    if (wanted == nothing) return {};
    if (wanted == ' ') return as_bytes(" ");
    std::array<std::uint8_t, 4> room;
    converted_.clear();
    const bool exists = transcoder_->from_utf8(unicode::write(wanted, room), converted_);
    return exists && converted_.size() <= character.size() ? Bytes(converted_) : character;
  }

 private:
  Point point_of(Bytes character) {
    if (character[0] < 0x80) return character[0];
    converted_.clear();
    if (transcoder_ == nullptr || !transcoder_->to_utf8(character, converted_)) return nothing;
    const std::uint8_t* at = converted_.data();
    return unicode::read(at, at + converted_.size());
  }

  FoldOptions options_;
  Transcoder* transcoder_;
  Buffer<std::uint8_t> converted_;
};

// Works in place: what is written never overtakes what is read.
void replace_characters(CharacterReplacer& replacer, const Encoding& encoding,
                        Buffer<std::uint8_t>& text) {
  Pacer pacer;
  std::size_t size = 0;
  for (Bytes rest = text; !rest.empty();) {
    pacer.advance(4);
    const Bytes character = rest.first(std::min<std::size_t>(encoding.width(rest[0]), rest.size()));
    rest = rest.subspan(character.size());
    for (const std::uint8_t byte : replacer.replace(character)) {
      if (byte != ' ' || (size > 0 && text[size - 1] != ' ')) text[size++] = byte;
    }
  }
  text.resize(size > 0 && text[size - 1] == ' ' ? size - 1 : size);
}

void sort_words(Buffer<std::uint8_t>& text) {
  // With a space after the last word too, the start of a word is all there is to keep of it.
  Buffer<std::uint8_t> words(text.size() + 1);
  *std::copy(text.begin(), text.end(), words.begin()) = ' ';
  Pacer pacer;
  Buffer<std::uint32_t> starts;
  for (std::size_t at = 0; at < text.size(); ++at) {
    pacer.advance(1);
    if (at == 0 || words[at - 1] == ' ') starts.push_back(at);
  }
  paced_sort(starts, [&](std::uint32_t a, std::uint32_t b) {
    for (; words[a] == words[b] && words[a] != ' '; ++a, ++b) pacer.advance(1);
    return words[b] != ' ' && (words[a] == ' ' || words[a] < words[b]);
  });
  text.clear();
  for (std::uint32_t at : starts) {
    if (!text.empty()) text.push_back(' ');
    for (; words[at] != ' '; ++at) {
      pacer.advance(1);
      text.push_back(words[at]);
    }
  }
}

}  // namespace

bool FoldOptions::set(std::string_view name) {
  bool* const option = name == "marks"         ? &marks
                       : name == "punctuation" ? &punctuation
                       : name == "order"       ? &order
                                               : nullptr;
  if (option != nullptr) *option = true;
  return option != nullptr;
}

void refold_utf8(FoldOptions options, Buffer<std::uint8_t>& text) {
  Utf8Transcoder transcoder;
  refold_transcoded(options, Encoding::utf8(), &transcoder, text);
}

void refold_transcoded(FoldOptions options, const Encoding& encoding, Transcoder* transcoder,
                       Buffer<std::uint8_t>& text) {
  if (options.marks || options.punctuation) {
    CharacterReplacer replacer(options, transcoder);
    replace_characters(replacer, encoding, text);
  }
  if (options.order) sort_words(text);
}

}  // namespace editdist
