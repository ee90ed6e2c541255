// A query that the caller gave as text.
//
// It is parsed and run by itself, never as part of another statement, with the caller's rights,
// row security and snapshot. Call these between SPI_connect() and SPI_finish().
#pragma once

#include "pg/server.h"

extern "C" {
#include "access/xact.h"
#include "executor/spi.h"
}

namespace editdist::records {

class CallerQuery {
 public:
  // Raises 22023 unless the text is one SELECT that neither writes nor locks rows.
  CallerQuery(const char* argument, Datum statement);

  // The name of the argument, for messages.
  const char* argument() const { return argument_; }
  TupleDesc columns() const { return portal_->tupDesc; }

  // The next rows, valid until the next call, or null after the last.
  const SPITupleTable* fetch();

 private:
  const char* argument_;
  Portal portal_ = nullptr;
  SPITupleTable* batch_ = nullptr;
};

// Calls body() as if the transaction were read-only, which also binds the functions that a query
// calls. The flag is set directly: as a setting, it could not be turned off again.
template <class Body>
void run_read_only(Body body) {
  const bool was_read_only = XactReadOnly;
  XactReadOnly = true;
  PG_TRY();
  body();
  PG_FINALLY();
  XactReadOnly = was_read_only;
  PG_END_TRY();
}

}  // namespace editdist::records
