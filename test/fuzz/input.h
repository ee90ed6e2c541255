// Turns the fuzzer's bytes into the arguments of a test. Past their end, every byte reads as zero.
#pragma once

#include <cstdio>
#include <cstdlib>

#include "core/cpu.h"
#include "core/distance/distance.h"
#include "support/samples.h"

// libFuzzer saves the input of a run that aborts.
#define REQUIRE(condition) \
  ((condition) ? void() : ::editdist::test::fail(__FILE__, __LINE__, #condition))

namespace editdist::test {

[[noreturn]] inline void fail(const char* file, int line, const char* condition) {
  std::fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, condition);
  std::abort();
}

// Has no spare capacity and no terminator, so AddressSanitizer sees a read of one byte too many.
using ByteString = std::vector<std::uint8_t>;

inline ByteString encoded(const Text& text) {
  const std::string utf8 = utf8_of(text);
  return {utf8.begin(), utf8.end()};
}

class Input {
 public:
  explicit Input(Bytes bytes) : rest_(bytes) {}

  bool is_spent() const { return rest_.empty(); }

  Bytes bytes(std::size_t most) {
    const Bytes taken = rest_.first(std::min(most, rest_.size()));
    rest_ = rest_.subspan(taken.size());
    return taken;
  }

  std::uint64_t bits(std::size_t byte_count) {
    std::uint64_t value = 0;
    for (const std::uint8_t byte : bytes(byte_count)) value = value << 8 | byte;
    return value;
  }

  // Both ends are included.
  Length between(Length low, Length high) {
    const std::uint64_t choices = high - low + 1;
    return low + static_cast<Length>(bits(choices <= 256 ? 1 : choices <= 65536 ? 2 : 4) % choices);
  }

  bool flag() { return between(0, 1) == 1; }

  template <class Choices>
  auto pick(const Choices& choices) {
    return choices[between(0, std::ssize(choices) - 1)];
  }

  // For inputs too large to spell out.
  Samples samples() { return Samples(bits(2)); }

  InstructionSet instruction_set() {
    return static_cast<InstructionSet>(between(0, static_cast<int>(best_instruction_set())));
  }

  // Mostly small, and seldom `longest`, which keeps the naive references quick.
  Length size(Length longest) {
    const Length kind = between(0, 31);
    return between(0, std::min(longest, kind < 20 ? 16 : kind < 31 ? 140 : longest));
  }

  // Mostly at or beside `near`.
  Length bound(Length near) {
    constexpr Length greatest = unbounded - 1;
    const Length bound = pick(
        std::array{near - 1, near, near + 1, between(0, 8), Length{1} << between(0, 30), greatest});
    return std::clamp<Length>(bound, 0, greatest);
  }

  const Text& alphabet() {
    static const std::array alphabets = {
        characters_of("ab"),
        characters_of("ACGT"),
        characters_of("abcdefghijklmnopqrstuvw "),
        characters_of("aé"),
        characters_of("abéß中文😀"),  // Characters of one to four bytes.
        large_alphabet(2000),
    };
    return alphabets[between(0, std::ssize(alphabets) - 1)];
  }

  // Up to 16 characters are spelled out. A longer text repeats them, or goes on at random.
  Text text(Length longest, const Text& alphabet) {
    const Length length = size(longest);
    const Length spelled = std::min(length, between(1, 16));
    const bool repeats = spelled == length || !flag();
    Text text = repeats ? Text(length) : samples().text(length, alphabet);
    for (Length i = 0; i < spelled; ++i) text[i] = pick(alphabet);
    for (Length i = spelled; repeats && i < length; ++i) text[i] = text[i - spelled];
    return text;
  }

  // An unrelated text, or this one with scattered edits, or with pieces replaced and moved.
  Text relative(Text original, Length longest, const Text& alphabet) {
    const Length kind = between(0, 3);
    if (kind == 0) return text(longest, alphabet);
    if (kind == 1) original = samples().edited(original, size(std::ssize(original) / 3), alphabet);
    for (Length edits = between(0, 4); edits > 0; --edits) {
      const auto from = original.begin() + between(0, std::ssize(original));
      const auto to = from + between(0, std::min<Length>(original.end() - from, flag() ? 70 : 2));
      if (flag()) {
        std::rotate(from, from + (to - from) / 2, to);
      } else {
        const Text piece = text(flag() ? longest / 4 : 1, alphabet);
        original.insert(original.erase(from, to), piece.begin(), piece.end());
      }
    }
    return {original.begin(), original.end()};
  }

  std::pair<Text, Text> pair(Length longest, const Text& alphabet) {
    Text a = text(longest, alphabet);
    Text b = relative(a, longest, alphabet);
    if (flag()) a.swap(b);
    return {std::move(a), std::move(b)};
  }

 private:
  Bytes rest_;
};

// Each target defines this.
void fuzz(Input& input);

}  // namespace editdist::test
