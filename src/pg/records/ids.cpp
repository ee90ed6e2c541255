#include "pg/records/ids.h"

#include <numeric>

#include "pg/boundary.h"
#include "pg/functions/arguments.h"

extern "C" {
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"
}

namespace editdist::records {

IdConversion::IdConversion(const CallerQuery& query, IdType type) : argument_(query.argument()) {
  const Form_pg_attribute column = TupleDescAttr(query.columns(), 0);
  const Oid base = getBaseType(column->atttypid);
  if (!type.is_chosen && base != INT2OID && base != INT4OID && base != INT8OID) {
    const char* const name = format_type_be(base);
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("first column of %s must be an integer id, not of type %s", argument_, name),
            errhint("Put the id first. For an id of this type, add id_type => NULL::%s.", name));
  }
  if (column->atttypid == type.type) return;

  CaseTestExpr* const id = makeNode(CaseTestExpr);
  id->typeId = column->atttypid;
  id->typeMod = column->atttypmod;
  id->collation = column->attcollation;
  Node* const cast =
      coerce_to_target_type(nullptr, reinterpret_cast<Node*>(id), id->typeId, type.type, -1,
                            COERCION_ASSIGNMENT, COERCE_IMPLICIT_CAST, -1);
  if (cast == nullptr) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("first column of %s is of type %s, but id_type is %s", argument_,
                   format_type_be(id->typeId), format_type_be(type.type)),
            errhint("Cast the column, or use id_type => NULL::text."));
  }
  assign_expr_collations(nullptr, cast);
  cast_ = ExecInitExpr(expression_planner(reinterpret_cast<Expr*>(cast)), nullptr);
  context_ = CreateStandaloneExprContext();
}

Datum IdConversion::convert(Datum id, bool is_null) {
  if (!is_null && cast_ != nullptr) {
    context_->caseValue_datum = id;
    context_->caseValue_isNull = false;
    id = ExecEvalExpr(cast_, context_, &is_null);
  }
  if (is_null) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("first column of %s must be an id, but is null in a row", argument_),
            errhint("Put a key first, or number the rows with row_number()."));
  }
  return id;
}

void Ids::start(IdType type, MemoryContext context) {
  const TypeCacheEntry* const entry = lookup_type_cache(type.type, TYPECACHE_LT_OPR);
  if (!OidIsValid(entry->lt_opr) || entry->typtype == TYPTYPE_PSEUDO) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("id_type must be a column type that can be sorted, not %s",
                   format_type_be(type.type)),
            errhint("Use id_type => NULL::text."));
  }
  type_ = type.type;
  length_ = entry->typlen;
  is_by_value_ = entry->typbyval;
  context_ = order_.ssup_cxt = context;
  order_.ssup_collation = type.collation;
  PrepareSortSupportFromOrderingOp(entry->lt_opr, &order_);
}

void Ids::add(Datum id) {
  MemoryContext previous = MemoryContextSwitchTo(context_);
  const Datum copy = length_ == -1 ? PointerGetDatum(PG_DETOAST_DATUM_COPY(id))
                                   : datumCopy(id, is_by_value_, length_);
  MemoryContextSwitchTo(previous);
  run_core([&] { ids_.push_back(copy); });
}

int Ids::compare_rows(const void* a, const void* b, void* ids) {
  CHECK_FOR_INTERRUPTS();
  Ids& self = *static_cast<Ids*>(ids);
  return ApplySortComparator(self[*static_cast<const std::uint32_t*>(a)], false,
                             self[*static_cast<const std::uint32_t*>(b)], false, &self.order_);
}

void Ids::rank(const char* argument) {
  const std::size_t start = ranked_.size();
  run_core([&] { ranked_.resize(ids_.size()); });
  const auto rows = std::span(ranked_).subspan(start);
  if (rows.empty()) return;
  std::iota(rows.begin(), rows.end(), start);
  qsort_arg(rows.data(), rows.size(), sizeof(std::uint32_t), compare_rows, this);
  for (std::size_t at = 1; at < rows.size(); ++at) {
    if (compare_rows(&rows[at - 1], &rows[at], this) != 0) continue;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("first column of %s must be a unique id", argument),
            errdetail("More than one row has the id %s.", text_of(rows[at])),
            errhint("Put a key first, or number the rows with row_number()."));
  }
}

const char* Ids::text_of(std::uint32_t row) const {
  Oid output = InvalidOid;
  bool is_varlena = false;
  getTypeOutputInfo(type_, &output, &is_varlena);
  return clipped(OidOutputFunctionCall(output, ids_[row]));
}

}  // namespace editdist::records
