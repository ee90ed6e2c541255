#include "core/text.h"

#include <algorithm>
#include <cstring>

namespace editdist {
namespace {

template <class Loaded>
Loaded load(const std::uint8_t* at) {
  Loaded loaded;
  std::memcpy(&loaded, at, sizeof loaded);
  return loaded;
}

template <class WidthOf>
Encoding make_encoding(WidthOf width_of) {
  Encoding::Widths widths;
  for (int byte = 0; byte < 256; ++byte) widths[byte] = width_of(byte);
  return Encoding(widths);
}

}  // namespace

bool is_ascii(Bytes text) {
  const std::uint8_t* at = text.data();
  const std::size_t size = text.size();
  std::uint64_t seen = 0;
  if (size >= 8) {
    std::size_t i = 0;
    if (size > 64) {
      // Sixteen bytes at a time is an instruction on every CPU that servers use.
      using Batch [[gnu::vector_size(16)]] = std::uint64_t;
      Batch batches{};
      for (; i + 64 < size; i += 64) {
        batches |= (load<Batch>(at + i) | load<Batch>(at + i + 16)) |
                   (load<Batch>(at + i + 32) | load<Batch>(at + i + 48));
      }
      seen = batches[0] | batches[1];
    }
    for (; i + 8 < size; i += 8) seen |= load<std::uint64_t>(at + i);
    seen |= load<std::uint64_t>(at + size - 8);
  } else if (size >= 4) {
    seen = load<std::uint32_t>(at) | load<std::uint32_t>(at + size - 4);
  } else {
    for (const std::uint8_t byte : text) seen |= byte;
  }
  return (seen & 0x8080808080808080) == 0;
}

Encoding::Encoding(const Widths& widths)
    : widths_(widths), single_byte_(*std::max_element(widths.begin(), widths.end()) == 1) {}

const Encoding& Encoding::utf8() {
  static const Encoding encoding = make_encoding([](int byte) {
    if (byte < 0xc0 || byte >= 0xf8) return 1;
    return 2 + (byte >= 0xe0) + (byte >= 0xf0);
  });
  return encoding;
}

const Encoding& Encoding::single_byte() {
  static const Encoding encoding = make_encoding([](int) { return 1; });
  return encoding;
}

Length Encoding::length(Bytes text) const {
  if (is_narrow(text)) return std::ssize(text);
  Pacer pacer;
  Length count = 0;
  for (std::size_t at = 0; at < text.size(); at += widths_[text[at]]) {
    ++count;
    pacer.advance(1);
  }
  return count;
}

Chars<Code> Encoding::decode(Bytes text, Buffer<Code>& codes) const {
  if (codes.size() < text.size()) {
    codes.clear();
    codes.resize(text.size());
  }
  Pacer pacer;
  Code* out = codes.data();
  for (const std::uint8_t *at = text.data(), *end = at + text.size(); at < end;) {
    *out++ = next(at, end);
    pacer.advance(1);
  }
  return {codes.data(), out};
}

void encode(Code code, Buffer<std::uint8_t>& bytes) {
  for (int shift = 24; shift > 0; shift -= 8) {
    if (code >> shift != 0) bytes.push_back(static_cast<std::uint8_t>(code >> shift));
  }
  bytes.push_back(static_cast<std::uint8_t>(code));
}

}  // namespace editdist
