// The text and the binary form of editdist_query, on any bytes.
#include "core/query.h"
#include "fuzz/input.h"

namespace editdist::test {
namespace {

std::string string_of(Bytes bytes) { return {bytes.begin(), bytes.end()}; }

// The grammar, read without the parser's helpers.
bool is_valid_text(const std::string& text) {
  if (text.find('~') == std::string::npos) return false;
  std::string options = text.substr(text.rfind('~') + 1);
  for (char& c : options) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  for (const Metric metric : all_metrics) {
    if (!options.ends_with(std::string(",") + name_of(metric))) continue;
    options.resize(options.rfind(','));
    break;
  }
  const std::string digits = options.substr(options.starts_with('-') ? 1 : 0);
  if (digits.empty() || digits.find_first_not_of("0123456789") != std::string::npos) return false;
  const double bound = std::strtod(options.c_str(), nullptr);
  return bound >= 0 && bound < unbounded;
}

void check_round_trips(const ThresholdQuery& query) {
  const auto is_same = [&](const ThresholdQuery& other) {
    return std::ranges::equal(other.pattern, query.pattern) && other.bound == query.bound &&
           other.metric == query.metric;
  };
  const std::string pattern = string_of(query.pattern);
  REQUIRE(is_same(unpack_query(bytes_of(string_of(query_header(query)) + pattern))));
  const std::string text =
      pattern + "~" + std::to_string(query.bound) + "," + name_of(query.metric);
  const ParsedQuery parsed = parse_query(text);
  REQUIRE(parsed.fault == QueryFault::none && is_same(parsed.query));
}

}  // namespace

void fuzz(Input& input) {
  // Bytes that no valid text needs stand for words that it does.
  const std::array<std::string_view, 8> words = {"~",    ",osa",       ",Levenshtein", ",damerau",
                                                 "0000", "2147483647", ",INDEL",       ",hamming"};
  const Bytes bytes = input.bytes(input.between(0, 40));
  std::string text;
  for (const std::uint8_t byte : bytes) {
    text += byte < 0xc0 ? std::string(1, static_cast<char>(byte)) : words[byte % words.size()];
  }
  const std::vector<char> exact(text.begin(), text.end());
  const ParsedQuery parsed = parse_query({exact.data(), exact.size()});
  REQUIRE((parsed.fault == QueryFault::none) == is_valid_text(text));
  REQUIRE(text.find(parsed.culprit) != std::string::npos);
  if (parsed.fault == QueryFault::none) check_round_trips(parsed.query);

  if (bytes.size() < query_header_size) return;
  const ThresholdQuery received = unpack_query(bytes);
  const bool is_valid = bytes[0] < 0x80 && bytes[4] < all_metrics.size();
  REQUIRE((fault_of(received) == QueryFault::none) == is_valid);
  if (is_valid) check_round_trips(received);
}

}  // namespace editdist::test
