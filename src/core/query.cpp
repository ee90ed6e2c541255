#include "core/query.h"

#include <charconv>

namespace editdist {

std::array<std::uint8_t, query_header_size> query_header(const ThresholdQuery& query) {
  const auto byte = [&](int shift) { return static_cast<std::uint8_t>(query.bound >> shift); };
  return {byte(24), byte(16), byte(8), byte(0), static_cast<std::uint8_t>(query.metric)};
}

QueryFault fault_of(const ThresholdQuery& query) {
  if (query.bound < 0) return QueryFault::bound;
  if (static_cast<std::size_t>(query.metric) >= all_metrics.size()) return QueryFault::metric;
  return QueryFault::none;
}

ParsedQuery parse_query(std::string_view text) {
  const std::size_t tilde = text.rfind('~');
  if (tilde == std::string_view::npos) return {.fault = QueryFault::syntax, .culprit = text};
  const std::string_view options = text.substr(tilde + 1);
  const std::size_t comma = options.find(',');

  const std::string_view digits = options.substr(0, comma);
  const char* const end = digits.data() + digits.size();
  std::int32_t bound = 0;
  const auto [stop, error] = std::from_chars(digits.data(), end, bound);
  if (error == std::errc::invalid_argument || stop != end) {
    return {.fault = QueryFault::syntax, .culprit = text};
  }
  if (error == std::errc::result_out_of_range || bound < 0) {
    return {.fault = QueryFault::bound, .culprit = digits};
  }

  const Bytes pattern = as_bytes(text.substr(0, tilde));
  if (comma == std::string_view::npos) return {.query = {pattern, bound, Metric::levenshtein}};
  const std::string_view name = options.substr(comma + 1);
  const std::optional<Metric> metric = parse_metric(name);
  if (!metric) return {.fault = QueryFault::metric, .culprit = name};
  return {.query = {pattern, bound, *metric}};
}

}  // namespace editdist
