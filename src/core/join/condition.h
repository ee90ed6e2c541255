// What the join asks of its condition: which classes of rows can match, and under what test.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>

#include "core/pair_test.h"

namespace editdist {

// Rows of one class are alike to the join: one test holds for all pairs from two classes. A class
// is plain data, and means the same in every process.
struct RowClass {
  // A join on `p OR q` has each row once for each arm. Rows of different arms never match.
  std::uint32_t arm = 0;
  Length length = 0;
  // Whatever else the condition tells rows apart by, such as a bound from a column.
  std::uint64_t variant = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the result's 0 for a pointer.
  auto operator<=>(const RowClass&) const = default;
};

struct LengthRange {
  Length shortest = 0;
  Length longest = -1;
};

struct Pairing {
  PairTest test;
  // False if the test is looser than the condition, so that the caller must test each match again.
  bool exact = true;
};

class Condition {
 public:
  // Called at least once for each class of the inner input, before any of the calls below.
  virtual void note_inner(const RowClass& /*inner*/) {}

  // No inner row whose length is outside this range matches a row of the class.
  virtual LengthRange partner_lengths(const RowClass& outer) = 0;

  // For two classes of one arm. Empty if no pair of their rows can match.
  virtual std::optional<Pairing> pairing(const RowClass& outer, const RowClass& inner) = 0;

 protected:
  ~Condition() = default;
};

}  // namespace editdist
