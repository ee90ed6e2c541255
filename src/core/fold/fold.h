// Folds text, so that case, accents, normal form and white space do not count as edits.
//
// Indexes store the results: a change to any of them means that users must REINDEX.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/memory.h"
#include "core/text.h"

namespace editdist {

// Conversions between UTF-8 and another encoding. Each appends to its second argument, and returns
// false if the text has no equivalent.
class Transcoder {
 public:
  virtual bool to_utf8(Bytes text, Buffer<std::uint8_t>& utf8) = 0;
  virtual bool from_utf8(Bytes utf8, Buffer<std::uint8_t>& text) = 0;

 protected:
  ~Transcoder() = default;
};

// Folds ASCII and leaves other bytes as they are. Returns the size of the result, for which
// `folded` must have as much room as the text takes.
std::size_t fold_ascii(Bytes text, std::uint8_t* folded);

// These two fill an empty buffer, and return false if that would take more than max_bytes.

bool fold_utf8(Bytes text, std::size_t max_bytes, Buffer<std::uint8_t>& folded);

// A character stays as it is if Unicode lacks it, or if the encoding lacks its folded form.
bool fold_transcoded(Bytes text, const Encoding& encoding, Transcoder& transcoder,
                     std::size_t max_bytes, Buffer<std::uint8_t>& folded);

// Fills an empty buffer with the text in UTF-8, for comparison only: a character that has no
// conversion, as none has with a null transcoder, becomes one for private use.
void transcode_to_utf8(Bytes text, const Encoding& encoding, Transcoder* transcoder,
                       Buffer<std::uint8_t>& utf8);

}  // namespace editdist
