#pragma once

namespace editdist {

// The work of one index condition.
struct IndexWork {
  double keys = 0;        // Descents of the index.
  double entries = 0;     // Row pointers read, for each row of the index.
  double candidates = 0;  // The share of the rows that go on to the heap.
};

}  // namespace editdist
