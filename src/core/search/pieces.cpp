// Cuts the pattern into bound + 1 pieces and looks for them at a vector's worth of places at once,
// in O(text length * bound / vector width). Wu and Manber, "Fast text searching allowing errors".
//
// No match is lost. An edit spoils at most one piece; under osa a spare character between pieces
// keeps a transposition from spoiling two. So a match holds some piece unchanged. Call the place
// where the pattern would start, were that piece to stay put, its origin: the match starts and ends
// within `bound` characters of where the pattern then does. Looking at only the first characters
// of a piece, and only at the low byte of each, can only add origins.
#include "core/search/pieces.h"

#include <array>
#include <bit>
#include <cassert>
#include <cstring>

#include "core/cpu.h"
#include "core/distance/affix.h"
#include "core/search/pattern.h"

namespace editdist {
namespace {

// Eight letters of DNA occur by chance once in 65,536 places, so more would rule out little else.
// Shorter or more pieces than these cost more to find than they save.
constexpr Length max_probe_length = 8;
constexpr Length min_piece_length = 2;
constexpr Length max_pieces = 64;

constexpr Length widest_vector = 64;

struct PieceScan {
  const std::uint8_t* text;  // from the first origin on, with a vector to spare at the end
  Length origins;
  Length pieces;
  Length stride;  // from the start of a piece to that of the next
  Length probe_length;
  Length reach;  // the length of the stretch that an origin calls for
};

template <class Batch, class Char>
[[gnu::always_inline]] inline void find_origins(const PieceScan scan, const Char* pattern,
                                                Buffer<Stretch>& found) {
  constexpr Length width = sizeof(Batch);
  // Two batches share the work of spreading each character of the pattern over a vector.
  constexpr Length batches = 2;
  Pacer pacer;
  for (Length origin = 0; origin < scan.origins; origin += batches * width) {
    pacer.advance(scan.pieces * scan.probe_length);
    Batch least[batches] = {~Batch{}, ~Batch{}};
    for (Length piece = 0; piece < scan.pieces; ++piece) {
      Batch differences[batches] = {};
      for (Length i = piece * scan.stride, stop = i + scan.probe_length; i < stop; ++i) {
#pragma GCC unroll 2
        for (Length b = 0; b < batches; ++b) {
          Batch text;
          std::memcpy(&text, scan.text + origin + b * width + i, width);
          differences[b] |= text ^ static_cast<std::uint8_t>(pattern[i]);
        }
      }
#pragma GCC unroll 2
      for (Length b = 0; b < batches; ++b) {
        least[b] = differences[b] < least[b] ? differences[b] : least[b];
      }
    }
    const decltype(Batch{} == 0) hits[batches] = {least[0] == 0, least[1] == 0};
    const auto either = hits[0] | hits[1];
    Word words[width / affix::word_bytes];
    std::memcpy(words, &either, width);
    Word any = 0;
    for (const Word word : words) any |= word;
    if (any == 0) continue;

    constexpr std::uint8_t none[affix::word_bytes] = {};
    for (Length at = 0; at < batches * width; at += affix::word_bytes) {
      const Word bits = affix::difference(reinterpret_cast<const std::uint8_t*>(hits) + at, none);
      if (bits == 0) continue;
      const Length first = origin + at + std::countr_zero(bits) / 8;
      const Length last = origin + at + (word_bits - 1 - std::countl_zero(bits)) / 8;
      if (first >= scan.origins) break;
      if (found.empty() || found.back().end < first) found.push_back({first, first});
      found.back().end = last + scan.reach;
    }
  }
}

void copy_low_bytes(Bytes text, std::uint8_t* out) { std::copy(text.begin(), text.end(), out); }

void copy_low_bytes(Chars<Code> text, std::uint8_t* out) {
  // A batch of fixed size that cannot overlap the text is a loop that becomes vector code.
  constexpr std::size_t batch = 16;
  for (; text.size() >= batch; text = text.subspan(batch), out += batch) {
    std::uint8_t bytes[batch];
    for (std::size_t i = 0; i < batch; ++i) bytes[i] = text[i];
    std::memcpy(out, bytes, batch);
  }
  std::copy(text.begin(), text.end(), out);
}

using Bytes16 [[gnu::vector_size(16)]] = std::uint8_t;

#ifdef EDITDIST_X86
using Bytes32 [[gnu::vector_size(32)]] = std::uint8_t;
using Bytes64 [[gnu::vector_size(widest_vector)]] = std::uint8_t;

template <class Char>
EDITDIST_AVX2 void origins_avx2(const PieceScan& scan, const Char* pattern,
                                Buffer<Stretch>& found) {
  find_origins<Bytes32>(scan, pattern, found);
}

template <class Char>
EDITDIST_AVX512 void origins_avx512(const PieceScan& scan, const Char* pattern,
                                    Buffer<Stretch>& found) {
  find_origins<Bytes64>(scan, pattern, found);
}
#endif

template <class Char>
void origins(const PieceScan& scan, const Char* pattern, Buffer<Stretch>& found) {
#ifdef EDITDIST_X86
  if (instruction_set == InstructionSet::avx512) return origins_avx512(scan, pattern, found);
  if (instruction_set == InstructionSet::avx2) return origins_avx2(scan, pattern, found);
#endif
  find_origins<Bytes16>(scan, pattern, found);
}

}  // namespace

template <class Char>
std::span<const Stretch> PieceFilter::stretches(Chars<Char> text, Chars<Char> pattern, Length bound,
                                                Metric metric) {
  const Length n = std::ssize(text);
  const Length m = std::ssize(pattern);
  const Length slack = length_slack(bound, metric);
  assert(bound >= 0);
  const Length spare = transposes(metric) ? 1 : 0;
  const Length stride = (m + spare) / (bound + 1);
  stretches_.clear();
  if (n < m - slack) return stretches_;
  if (stride - spare < std::min(min_piece_length, m) || bound >= max_pieces) {
    stretches_.push_back({0, n});
    return stretches_;
  }

  // An origin may lie outside the text. Whatever the padding holds, it too can only add origins.
  padded_.resize(std::max<Length>(std::ssize(padded_), n + 2 * slack + 2 * widest_vector));
  copy_low_bytes(text, padded_.data() + slack);
  origins({.text = padded_.data(),
           .origins = n - m + 2 * slack + 1,
           .pieces = bound + 1,
           .stride = stride,
           .probe_length = std::min(stride - spare, max_probe_length),
           .reach = m + 2 * slack},
          pattern.data(), stretches_);
  // The padding moved the text by `slack`, and a stretch starts that far before its origin.
  for (Stretch& stretch : stretches_) {
    stretch = {std::max<Length>(stretch.start - 2 * slack, 0),
               std::min(stretch.end - 2 * slack, n)};
  }
  return stretches_;
}

template std::span<const Stretch> PieceFilter::stretches(Bytes, Bytes, Length, Metric);
template std::span<const Stretch> PieceFilter::stretches(Chars<Code>, Chars<Code>, Length, Metric);

}  // namespace editdist
