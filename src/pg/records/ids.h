// The ids of the rows, of any type that can be sorted.
#pragma once

#include <span>

#include "core/memory.h"
#include "pg/records/query.h"

extern "C" {
#include "utils/sortsupport.h"
}

namespace editdist::records {

// The type in which a function returns ids.
struct IdType {
  Oid type;
  Oid collation;
  bool is_chosen;  // By the argument id_type. If not, it is bigint, and the ids must be integers.
};

// Converts the first column of a query to that type.
class IdConversion {
 public:
  // Raises 22023 if an assignment could not.
  IdConversion(const CallerQuery& query, IdType type);

  // Raises 22023 for a NULL. The result may be in the current memory context.
  Datum convert(Datum id, bool is_null);

 private:
  const char* argument_;
  ExprState* cast_ = nullptr;
  ExprContext* context_ = nullptr;
};

// Lives in a memory context (make_in), where it keeps copies of the ids.
class Ids {
 public:
  // Raises 22023 if the type has no order.
  void start(IdType type, MemoryContext context);

  void add(Datum id);
  // Ranks the ids added since the last call, and raises 22023 if two of them are equal.
  void rank(const char* argument);

  Datum operator[](std::uint32_t row) const { return ids_[row]; }
  // The rows of each query in turn, in the order of their ids.
  std::span<const std::uint32_t> ranked() const { return ranked_; }
  // For a message.
  const char* text_of(std::uint32_t row) const;

 private:
  static int compare_rows(const void* a, const void* b, void* ids);

  Oid type_ = InvalidOid;
  int16 length_ = 0;
  bool is_by_value_ = false;
  MemoryContext context_ = nullptr;
  SortSupportData order_{};
  Buffer<Datum> ids_;
  Buffer<std::uint32_t> ranked_;
};

}  // namespace editdist::records
