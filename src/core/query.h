// A threshold query, and the forms of the type editdist_query. All three are kept for good:
//
//   stored  the bound (4 bytes, most significant first), the metric (1 byte, its number in
//           metric.h) and the pattern (the rest, in the server encoding)
//   binary  the same three fields, with the pattern in the client encoding
//   text    pattern~bound or pattern~bound,metric, split at the last ~
//
// Nothing here allocates or throws.
#pragma once

#include <array>
#include <string_view>

#include "core/metric.h"
#include "core/text.h"

namespace editdist {

struct ThresholdQuery {
  Bytes pattern;
  Length bound;
  Metric metric;
};

// What precedes the pattern in the stored and the binary form.
inline constexpr std::size_t query_header_size = 5;
std::array<std::uint8_t, query_header_size> query_header(const ThresholdQuery& query);

// Takes at least a header, and trusts it. The pattern points into the bytes.
inline ThresholdQuery unpack_query(Bytes bytes) {
  const auto bound = static_cast<std::int32_t>(std::uint32_t{bytes[0]} << 24 | bytes[1] << 16 |
                                               bytes[2] << 8 | bytes[3]);
  return {bytes.subspan(query_header_size), bound, static_cast<Metric>(bytes[4])};
}

enum class QueryFault { none, syntax, bound, metric };

// For a header that came from outside.
QueryFault fault_of(const ThresholdQuery& query);

struct ParsedQuery {
  QueryFault fault = QueryFault::none;
  ThresholdQuery query{};      // If there is no fault. The pattern points into the text.
  std::string_view culprit{};  // Otherwise, the part of the text that has it.
};

ParsedQuery parse_query(std::string_view text);

}  // namespace editdist
