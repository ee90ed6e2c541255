// Bytes and characters, and the names of the metrics.
#include "core/text.h"

#include <gtest/gtest.h>

#include "core/metric.h"
#include "support/samples.h"

namespace editdist::test {
namespace {

TEST(Text, OneHighBitAnywhereIsNotAscii) {
  for (std::size_t size = 0; size < 100; ++size) {
    std::string text(size, '\x7f');
    ASSERT_TRUE(is_ascii(bytes_of(text)));
    for (char& byte : text) {
      byte = '\x80';
      ASSERT_FALSE(is_ascii(bytes_of(text)));
      byte = '\x7f';
    }
  }
}

TEST(Text, ACodeIsTheBytesOfItsCharacter) {
  EXPECT_EQ(characters_of("aé中😀"), (Text{0x61, 0xc3a9, 0xe4b8ad, 0xf09f9880}));
}

TEST(Text, DecodingUndoesEncoding) {
  Samples samples(1);
  for (int round = 0; round < 500; ++round) {
    const Text text = samples.text(round % 50, samples.alphabet());
    const std::string bytes = utf8_of(text);
    ASSERT_EQ(characters_of(bytes), text);
    ASSERT_EQ(Encoding::utf8().length(bytes_of(bytes)), std::ssize(text));
    ASSERT_EQ(Encoding::single_byte().length(bytes_of(bytes)), std::ssize(bytes));
  }
}

TEST(Text, ACharacterCutShortCountsAsOne) {
  EXPECT_EQ(characters_of("a\xe4\xb8"), (Text{0x61, 0xe4b8}));
  EXPECT_EQ(Encoding::utf8().length(bytes_of("a\xe4\xb8")), 2);
}

TEST(Metric, NamesParseInAnyCase) {
  for (const Metric metric : all_metrics) EXPECT_EQ(parse_metric(name_of(metric)), metric);
  EXPECT_EQ(parse_metric("OsA"), Metric::osa);
  for (const char* name : {"", "os", "osa ", "jaro"}) EXPECT_FALSE(parse_metric(name)) << name;
}

}  // namespace
}  // namespace editdist::test
