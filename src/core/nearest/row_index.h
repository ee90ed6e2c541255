// What a correlated subquery asks of an index in which it keeps its rows for all runs.
//
// An index offers at least the rows that a run wants, each once. The caller tests its conditions
// on them.
#pragma once

#include <optional>

#include "core/nearest/best_matches.h"

namespace editdist {

struct IndexedRow {
  std::optional<Bytes> text;
  // A well-mixed hash of whatever must be equal in a probe and its matches.
  std::uint32_t block = 0;
  // For a row that is a pattern. Empty if its bound or its metric is invalid.
  std::optional<Threshold> threshold{};
};

class RowIndex {
 public:
  // Returns false if the index cannot hold so many rows. It is then of no use.
  virtual bool add(const IndexedRow& row, Address address) = 0;
  // From now on it may hold so much memory, and nothing can be added.
  virtual void seal(std::size_t memory) = 0;

  // Returns false if it would be quicker to read all rows. `metric` is that of the order.
  virtual bool start(const WantedRows& wanted, Metric metric) = 0;
  // Empty when the search is over.
  virtual std::optional<Address> next() = 0;
  // As in BestMatches.
  virtual bool accept(double /*rank*/) { return true; }

  virtual std::size_t bytes() const = 0;

 protected:
  ~RowIndex() = default;
};

}  // namespace editdist
