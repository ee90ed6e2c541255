// Tells the extension's functions from all others, whatever their schema or name.
//
// Nothing is cached, so DROP EXTENSION and ALTER EXTENSION SET SCHEMA need no care.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// The C function behind a function of this extension that the planner knows; otherwise null.
PGFunction implementation_of(Oid function);

// A call of a function, or of the operator that wraps it.
struct Call {
  Oid function = InvalidOid;
  List* arguments = NIL;
  PGFunction implementation = nullptr;

  explicit Call(const void* node);
  Expr* argument(int position) const { return item<Expr>(arguments, position); }
};

// The OID of one of the extension's functions, found beside `relative`, which is another. Invalid
// if someone has renamed or dropped it, or the user may not execute one of the two.
Oid find_function(PGFunction implementation, Oid relative);

// A call of that function, or null if it cannot be found.
Expr* make_call(PGFunction implementation, Oid relative, List* arguments);

}  // namespace editdist
