// The core's share of reading a cost document: any bytes as the sides of rules, and any costs.
// Walking the jsonb takes a server, so test/pgtap/cost_documents.sql mutates whole documents.
#include <bit>
#include <cmath>

#include "core/align/weighted.h"
#include "fuzz/input.h"
#include "support/weighted.h"

namespace editdist::test {
namespace {

double read_cost(Input& input) {
  if (input.flag()) return input.pick(std::array{0.0, 1.0, 1.7e308, forbidden});
  const double cost = std::abs(std::bit_cast<double>(input.bits(sizeof(double))));
  return std::isnan(cost) ? forbidden : cost;
}

std::optional<Code> read_side(Input& input, const Encoding& encoding) {
  const Bytes bytes = input.bytes(input.between(0, 5));
  const ByteString side(bytes.begin(), bytes.end());
  Buffer<Code> codes;
  const Chars<Code> characters = encoding.decode(side, codes);
  const std::optional<Code> code = parse_side(side, encoding);
  if (characters.size() > 1) {
    REQUIRE(!code);
  } else {
    REQUIRE(code == (characters.empty() ? no_character : characters[0]));
  }
  return code;
}

}  // namespace

void fuzz(Input& input) {
  const Encoding& encoding = input.flag() ? Encoding::utf8() : Encoding::single_byte();
  Prices prices({read_cost(input), read_cost(input), read_cost(input), read_cost(input)});
  Text alphabet = {'a'};
  for (Length rules = input.size(60); rules > 0; --rules) {
    const std::optional<Code> source = read_side(input, encoding);
    const std::optional<Code> target = read_side(input, encoding);
    if (!source || !target || source == target) continue;
    prices.add(*source, *target, read_cost(input));
    for (const Code side : {*source, *target}) {
      if (side != no_character) alphabet.push_back(side);
    }
  }
  for (const Code x : alphabet) {
    REQUIRE(prices.costs.of_insertion(x) == prices.of(no_character, x));
    REQUIRE(prices.costs.of_removal(x) == prices.of(x, no_character));
    for (const Code y : alphabet) {
      REQUIRE(x == y || prices.costs.of_substitution(x, y) == prices.of(x, y));
    }
  }

  // In the recurrence, a sum that overflows looks like a forbidden edit.
  const auto [a, b] = input.pair(24, alphabet);
  Workspace workspace;
  REQUIRE(weighted_distance<Code>(a, b, prices.costs, workspace).value_or(forbidden) ==
          reference_weighted(a, b, prices));
}

}  // namespace editdist::test
