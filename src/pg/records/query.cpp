#include "pg/records/query.h"

extern "C" {
#include "parser/parser.h"
#include "tcop/utility.h"
#include "utils/builtins.h"
#include "utils/plancache.h"
}

namespace editdist::records {
namespace {

// Few enough that a batch of wide rows is small, and enough that its overhead is.
constexpr long batch_rows = 256;

[[noreturn]] void raise_not_a_query(const char* argument, const char* detail) {
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("%s must be one read-only SELECT statement", argument), errdetail("%s", detail),
          errhint("Select an id and then the fields, as in 'SELECT id, name, city FROM people'."));
}

// Makes the position of a syntax error one in the query, not in the statement that passed it.
void point_into_query(void* query) {
  const int position = geterrposition();
  if (position <= 0) return;
  errposition(0);
  internalerrposition(position);
  internalerrquery(static_cast<const char*>(query));
}

// Comes before analysis, so that the error is the same whatever the statement names.
void check_syntax(const char* argument, char* text) {
  ErrorContextCallback callback = {error_context_stack, point_into_query, text};
  error_context_stack = &callback;
  List* const statements = raw_parser(text, RAW_PARSE_DEFAULT);
  error_context_stack = callback.previous;

  if (list_length(statements) != 1) {
    raise_not_a_query(argument, psprintf("It has %d statements.", list_length(statements)));
  }
  Node* const statement = linitial_node(RawStmt, statements)->stmt;
  if (!IsA(statement, SelectStmt)) {
    raise_not_a_query(argument, psprintf("Its command is %s.", CreateCommandName(statement)));
  }
}

// Only the plan shows all that a WITH clause, a subquery or a view does. The cursor reuses it.
void check_read_only(const char* argument, SPIPlanPtr prepared) {
  CachedPlan* const plan = SPI_plan_get_cached_plan(prepared);
  for (int at = 0; at < list_length(plan->stmt_list); ++at) {
    if (!CommandIsReadOnly(list_nth_node(PlannedStmt, plan->stmt_list, at))) {
      raise_not_a_query(argument, "It would write to a table, or lock its rows.");
    }
  }
  ReleaseCachedPlan(plan, nullptr);
}

}  // namespace

CallerQuery::CallerQuery(const char* argument, Datum statement) : argument_(argument) {
  char* const source = TextDatumGetCString(statement);
  check_syntax(argument, source);
  SPIPlanPtr plan = SPI_prepare_cursor(source, 0, nullptr, CURSOR_OPT_NO_SCROLL);
  if (plan == nullptr) elog(ERROR, "SPI_prepare failed: %s", SPI_result_code_string(SPI_result));
  check_read_only(argument, plan);
  portal_ = SPI_cursor_open(nullptr, plan, nullptr, nullptr, true);
  // Or a function in the other query of a link could close it.
  PinPortal(portal_);
}

const SPITupleTable* CallerQuery::fetch() {
  Assert(portal_ != nullptr);
  SPI_freetuptable(batch_);
  SPI_cursor_fetch(portal_, true, batch_rows);
  batch_ = SPI_tuptable;
  if (SPI_processed > 0) return batch_;
  UnpinPortal(portal_);
  SPI_cursor_close(portal_);
  portal_ = nullptr;
  return nullptr;
}

}  // namespace editdist::records
