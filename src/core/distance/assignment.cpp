// The Hungarian method by shortest augmenting paths, in O(rows^2 * columns) time at worst: Jonker
// and Volgenant, "A shortest augmenting path algorithm for dense and sparse linear assignment
// problems".
//
// Invariant: each row so far has the column for which its cost plus the column's price is least,
// and only assigned columns have a price. No other assignment of those rows then costs less.
#include "core/distance/assignment.h"

#include <cassert>
#include <limits>

namespace editdist {

Length Assignment::least_cost(std::span<const std::int32_t> costs, Length rows, Length columns) {
  assert(rows <= columns && std::ssize(costs) == rows * columns);
  columns_.assign(columns, {});
  for (Length row = 0; row < rows; ++row) add_row(costs, row);
  Length total = 0;
  for (Length j = 0; j < columns; ++j) {
    if (columns_[j].row >= 0) total += costs[columns_[j].row * columns + j];
  }
  return total;
}

// Dijkstra's search for a free column, in which a step moves a row from its column to another.
void Assignment::add_row(std::span<const std::int32_t> costs, Length row) {
  const Length size = std::ssize(columns_);
  for (Column& column : columns_) {
    column.distance = std::numeric_limits<Length>::max();
    column.is_reached = false;
  }
  Length last = -1;
  for (Length moved = row, base = 0;;) {
    // Among equally near columns, a free one ends the search.
    const auto rank = [&](Length j) { return 2 * columns_[j].distance + (columns_[j].row >= 0); };
    Length nearest = -1;
    for (Length j = 0; j < size; ++j) {
      Column& column = columns_[j];
      if (column.is_reached) continue;
      if (const Length via = base + costs[moved * size + j] + column.price; via < column.distance) {
        column.distance = via;
        column.previous = last;
      }
      if (nearest < 0 || rank(j) < rank(nearest)) nearest = j;
    }
    pacer_.advance(size);
    last = nearest;
    moved = columns_[last].row;
    if (moved < 0) break;
    columns_[last].is_reached = true;
    base = columns_[last].distance - costs[moved * size + last] - columns_[last].price;
  }

  for (Column& column : columns_) {
    if (column.is_reached) column.price += columns_[last].distance - column.distance;
  }
  for (; columns_[last].previous >= 0; last = columns_[last].previous) {
    columns_[last].row = columns_[columns_[last].previous].row;
  }
  columns_[last].row = row;
}

}  // namespace editdist
