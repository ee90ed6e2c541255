// Tells the extension's functions from all others, whatever their schema or name.
//
// Nothing is cached, so DROP EXTENSION and ALTER EXTENSION SET SCHEMA need no care.
#pragma once

#include "pg/nodes.h"

namespace editdist {

// The C function behind a function of this extension; otherwise null.
PGFunction implementation_of(Oid function);

// A call of a function, or of the operator that wraps it.
struct Call {
  Oid function = InvalidOid;
  List* arguments = NIL;
  PGFunction implementation = nullptr;

  explicit Call(const void* node);
  Expr* argument(int position) const { return item<Expr>(arguments, position); }
};

// One of the extension's functions, for the planner to call.
struct Function {
  const char* sql_name;
  PGFunction implementation;
};

// The OID of one of the extension's functions, found beside `relative`, which is another. Invalid
// if someone has renamed or dropped it, or the user may not execute one of the two.
Oid find_function(const Function& wanted, Oid relative);

// A call of that function, or null if it cannot be found.
Expr* make_call(const Function& wanted, Oid relative, List* arguments);

}  // namespace editdist
