// What tells apart the rows of one length in an arm with one field.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include "core/conditions/arm.h"

namespace editdist {

class Variant {
 public:
  // Only so many parameters are read. Each is kept to six binary digits, or else a column of many
  // different bounds would give each row a class of its own.
  Variant(const RowValues& row, std::size_t parameters, std::uint16_t detail = 0);

  static Variant of(const RowClass& row_class) { return std::bit_cast<Variant>(row_class.variant); }
  std::uint64_t bits() const { return std::bit_cast<std::uint64_t>(*this); }

  bool is_null() const { return is_null_ != 0; }
  std::optional<Metric> metric() const;
  // Each holds the value that the row had.
  RowParameters parameters() const;
  // For the arm's own use.
  std::uint16_t detail() const { return detail_; }

 private:
  std::uint8_t is_null_;
  std::uint8_t metric_plus_one_;
  std::uint16_t detail_;
  std::array<std::uint16_t, most_row_parameters> parameters_{};
};

}  // namespace editdist
