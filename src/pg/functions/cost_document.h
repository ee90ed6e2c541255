// The jsonb form of costs.
#pragma once

#include "core/align/costs.h"
#include "pg/server.h"

namespace editdist {

// The last document that a call site was given, and its costs.
class CostCache {
 public:
  // Parses the document unless it has the same bytes as the last. Valid until the next call.
  // A malformed document raises 22023.
  const Costs& costs_of(Datum document);

 private:
  MemoryContext parent_ = CurrentMemoryContext;
  MemoryContext context_ = nullptr;
  Bytes document_;
  const Costs* costs_ = nullptr;
};

}  // namespace editdist
