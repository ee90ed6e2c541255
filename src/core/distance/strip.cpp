// A strip of 64 rows is one word per column (column.h). A taller one gives each 64 rows a lane of
// a vector. A word needs the carry of the word above it, so each lane runs one column behind the
// lane before: at step t, lane l is at column t - l. Either way a strip is O(rows + columns).
#include "core/distance/strip.h"

#include <algorithm>
#include <cassert>
#include <cstring>
#include <utility>

#include "core/cpu.h"
#include "core/distance/column.h"

namespace editdist {
namespace {

template <Metric M, class Bits>
[[gnu::always_inline]] inline void unpack(const Bits& byte, Carry<Bits>& carry) {
  carry.plus = (byte >> edge::plus_bit) & 1;
  carry.minus = (byte >> edge::minus_bit) & 1;
  if (transposes(M)) carry.swap = byte >> edge::swap_bit;
}

template <Metric M, class Bits>
[[gnu::always_inline]] inline void pack(const Carry<Bits>& carry, Bits& byte) {
  byte = (carry.plus << edge::plus_bit) | (carry.minus << edge::minus_bit);
  if (transposes(M)) byte |= carry.swap << edge::swap_bit;
}

template <Metric M, class Char>
Length fill_word(const MatchMasks<1>& masks, Chars<Char> columns, std::uint8_t* carries,
                 Pacer& pacer) {
  Column<M> column;
  for (Length j = 0; j < std::ssize(columns);) {
    const Length stop = std::min(j + columns_between_polls, std::ssize(columns));
    pacer.advance(stop - j);
    for (; j < stop; ++j) {
      Word byte = carries[j];
      Carry<Word> carry{};
      unpack<M>(byte, carry);
      column.advance(masks.of(columns[j])[0], carry);
      pack<M>(carry, byte);
      carries[j] = byte;
    }
  }
  return column_growth(column.plus, column.minus, masks.length());
}

#ifdef EDITDIST_X86

// Vectors pass by reference throughout: by value, their ABI would depend on the instruction set.
template <Metric M, class Bits, class LaneNumbers = std::make_index_sequence<sizeof(Bits) / 8>>
class Lanes;

template <Metric M, class Bits, std::size_t... Lane>
class Lanes<M, Bits, std::index_sequence<Lane...>> {
 public:
  static constexpr Length count = sizeof...(Lane);

  // Takes the match masks and the top carry of lane 0's column, and returns the bottom carry of
  // the last lane's. A lane that has not begun gets no matches and no carry, and does not change.
  [[gnu::always_inline]] std::uint8_t step(const Word* masks, Word top) {
    Bits matches;
    std::memcpy(&matches, masks, sizeof matches);
    delay<1>(matches);
    delay<2>(matches);
    if constexpr (count > 4) delay<4>(matches);

    Carry<Bits> incoming{};
    unpack<M>(Bits{} + top, incoming);
    pass_down(carry_.plus, incoming.plus);
    pass_down(carry_.minus, incoming.minus);
    if (transposes(M)) pass_down(carry_.swap, incoming.swap);
    column_.advance(matches, carry_);
    Bits bottom;
    pack<M>(carry_, bottom);
    return bottom[count - 1];
  }

  [[gnu::always_inline]] Length growth(Length lane, Length rows) const {
    // Indexing the members themselves by a variable would keep them out of registers.
    const Bits plus = column_.plus;
    const Bits minus = column_.minus;
    return column_growth(plus[lane], minus[lane], rows);
  }

 private:
  // Holds back, by that many steps, the lanes whose number has that bit.
  template <int Steps>
  [[gnu::always_inline]] void delay(Bits& matches) {
    constexpr Bits late = {((Lane & Steps) != 0 ? ~Word{0} : 0)...};
    constexpr int first = Steps - 1;
    const Bits oldest = held_[first];
#pragma GCC unroll 4
    for (int i = 1; i < Steps; ++i) held_[first + i - 1] = held_[first + i];
    held_[first + Steps - 1] = matches;
    matches = (oldest & late) | (matches & ~late);
  }

  // Moves each lane to the next, and the last lane of `incoming` to the first.
  [[gnu::always_inline]] static void pass_down(Bits& bits, const Bits& incoming) {
#ifdef __clang__
    bits = __builtin_shufflevector(incoming, bits, (Lane + count - 1)...);
#else
    bits = __builtin_shuffle(incoming, bits, Bits{(Lane + count - 1)...});
#endif
  }

  Column<M, Bits> column_;
  Carry<Bits> carry_{};
  Bits held_[count - 1]{};
};

template <Metric M, class Bits, class Char>
[[gnu::always_inline]] inline Length fill_lanes(const TallMasks& masks, Chars<Char> columns,
                                                std::uint8_t* carries, Pacer& pacer) {
  Lanes<M, Bits> lanes;
  constexpr Length lag = Lanes<M, Bits>::count - 1;
  const Length last = std::ssize(columns) - 1;
  for (Length t = 0; t < last;) {
    const Length stop = std::min(t + columns_between_polls, last);
    pacer.advance(stop - t);
    for (; t < stop; ++t) {
      const std::uint8_t bottom = lanes.step(masks.of(columns[t]).data(), carries[t]);
      if (t >= lag) carries[t - lag] = bottom;
    }
  }
  // The lanes reach the last column one by one. What they compute after it is never read.
  Length growth = 0;
  for (Length lane = 0; lane <= lag; ++lane) {
    const std::uint8_t bottom = lanes.step(masks.of(columns[last]).data(), carries[last]);
    if (last + lane >= lag) carries[last + lane - lag] = bottom;
    const Length rows = std::min(masks.length() - lane * word_bits, word_bits);
    if (rows > 0) growth += lanes.growth(lane, rows);
  }
  return growth;
}

using FourWords [[gnu::vector_size(32)]] = Word;
using EightWords [[gnu::vector_size(64)]] = Word;

template <Metric M, class Char>
EDITDIST_AVX2 Length fill_avx2(const TallMasks& masks, Chars<Char> columns, std::uint8_t* carries,
                               Pacer& pacer) {
  return fill_lanes<M, FourWords>(masks, columns, carries, pacer);
}

template <Metric M, class Char>
EDITDIST_AVX512 Length fill_avx512(const TallMasks& masks, Chars<Char> columns,
                                   std::uint8_t* carries, Pacer& pacer) {
  return fill_lanes<M, EightWords>(masks, columns, carries, pacer);
}

#endif

}  // namespace

Length tallest_strip() {
  if (instruction_set == InstructionSet::avx512) return 8 * word_bits;
  if (instruction_set == InstructionSet::avx2) return 4 * word_bits;
  return word_bits;
}

template <class Char>
Length fill_strip(Chars<Char> rows, Chars<Char> columns, std::uint8_t* carries, Metric metric,
                  Workspace& workspace, Pacer& pacer) {
  assert(!rows.empty() && std::ssize(rows) <= tallest_strip());
  return with_metric<shifts>(metric, [&](auto m) {
    constexpr Metric constant = decltype(m)::value;
#ifdef EDITDIST_X86
    if (std::ssize(rows) > word_bits) {
      workspace.tall_masks.resize(1);
      TallMasks& masks = workspace.tall_masks.front();
      masks.assign(rows);
      return instruction_set == InstructionSet::avx512
                 ? fill_avx512<constant>(masks, columns, carries, pacer)
                 : fill_avx2<constant>(masks, columns, carries, pacer);
    }
#endif
    workspace.masks.assign(rows);
    return fill_word<constant>(workspace.masks, columns, carries, pacer);
  });
}

template Length fill_strip(Bytes, Bytes, std::uint8_t*, Metric, Workspace&, Pacer&);
template Length fill_strip(Chars<Code>, Chars<Code>, std::uint8_t*, Metric, Workspace&, Pacer&);

}  // namespace editdist
