#include "pg/conditions/predicate.h"

#include "pg/catalog.h"
#include "pg/datums.h"
#include "pg/expressions.h"
#include "pg/functions/distance.h"
#include "pg/functions/query.h"
#include "pg/functions/thresholds.h"

extern "C" {
#include "access/stratnum.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"
}

namespace editdist {
namespace {

using Form = Predicate::Form;

// Looks through casts that change no integer's value.
Expr* without_widening(Expr* expression) {
  for (const FuncExpr* cast; (cast = as<FuncExpr>(expression)) != nullptr;) {
    if (cast->funcid != F_INT8_INT4 && cast->funcid != F_FLOAT8_INT4 &&
        cast->funcid != F_NUMERIC_INT4) {
      break;
    }
    expression = item<Expr>(cast->args, 0);
  }
  return expression;
}

Expr* without_relabelling(Expr* expression) {
  while (const auto* relabelled = as<RelabelType>(expression)) expression = relabelled->arg;
  return expression;
}

// The btree strategy of one of the server's own comparisons of numbers; otherwise 0.
int comparison_strategy(const OpExpr* operation) {
  const Oid type = getBaseType(exprType(item<Node>(operation->args, 0)));
  if (type != INT2OID && type != INT4OID && type != INT8OID && type != FLOAT4OID &&
      type != FLOAT8OID && type != NUMERICOID) {
    return 0;
  }
  const Oid family = lookup_type_cache(type, TYPECACHE_BTREE_OPFAMILY)->btree_opf;
  return get_op_opfamily_strategy(operation->opno, family);
}

// Calls one of the functions of pg/functions/thresholds.h on the number that was compared with.
Expr* convert_limit(PGFunction from_float, Oid relative, Expr* limit, bool strict) {
  const bool stays_numeric = from_float == editdist_bound_from_float &&
                             getBaseType(exprType(as_node(limit))) == NUMERICOID;
  Expr* call = make_call(
      {from_float == editdist_min_similarity ? "editdist_min_similarity" : "editdist_bound",
       stays_numeric ? editdist_bound_from_numeric : from_float},
      relative,
      list_make2(cast_to(limit, stays_numeric ? NUMERICOID : FLOAT8OID),
                 makeBoolConst(strict, false)));
  return call != nullptr ? folded(call) : nullptr;
}

std::optional<int32> constant_int(Expr* expression) {
  const auto* constant = as<Const>(expression);
  if (constant == nullptr || constant->constisnull) return std::nullopt;
  return DatumGetInt32(constant->constvalue);
}

std::optional<Metric> metric_named(Datum name) { return parse_metric(as_string(bytes_of(name))); }

// editdist_bounded() saturates, so with the greatest k it is at most k even for strings that are
// infinitely far apart. Under any other metric than hamming, so is the distance.
Expr* metric_when_saturated(Expr* k, Expr* metric) {
  const auto* constant = as<Const>(metric);
  if (constant != nullptr &&
      (constant->constisnull || metric_named(constant->constvalue) != Metric::hamming)) {
    return metric;
  }
  CaseWhen* saturated = makeNode(CaseWhen);
  saturated->expr = make_opclause(Int4EqualOperator, BOOLOID, false, k, int_constant(PG_INT32_MAX),
                                  InvalidOid, InvalidOid);
  saturated->result = metric_constant(Metric::levenshtein);
  saturated->location = -1;
  CaseExpr* choice = makeNode(CaseExpr);
  choice->casetype = TEXTOID;
  choice->casecollid = DEFAULT_COLLATION_OID;
  choice->args = list_make1(saturated);
  choice->defresult = metric;
  choice->location = -1;
  return as_expr(choice);
}

// editdist_bounded(a, b, k) <= limit bounds the distance if limit <= k, and is true otherwise.
std::optional<Predicate> from_bounded(const Call& call, Predicate predicate, Expr* limit,
                                      bool strict) {
  Expr* k = call.argument(2);
  if (!strict && equal(without_widening(limit), k)) {
    predicate.threshold = k;
  } else {
    Expr* bound = make_call({"editdist_effective_bound", editdist_effective_bound}, call.function,
                            list_make2(predicate.threshold, k));
    // Folding would raise the error of a negative k, which is for execution to raise.
    if (bound == nullptr || constant_int(k).value_or(0) < 0) return std::nullopt;
    predicate.threshold = folded(bound);
  }
  const std::optional<int32> known = constant_int(predicate.threshold);
  if (known == PG_INT32_MAX) return std::nullopt;
  predicate.metric = call.argument(3);
  if (!known) {
    predicate.exact = predicate.exact && as<Const>(predicate.metric) != nullptr;
    predicate.metric = metric_when_saturated(predicate.threshold, predicate.metric);
  }
  return predicate;
}

// `measure <strategy> limit`.
std::optional<Predicate> from_comparison(Expr* measure, int strategy, Expr* limit) {
  const Call call(without_widening(measure));
  const PGFunction function = call.implementation;
  const bool is_similarity = function == editdist_similarity;
  if (!is_similarity && function != editdist_distance && function != editdist_distance_operator &&
      function != editdist_bounded) {
    return std::nullopt;
  }
  if (is_similarity ? strategy < BTEqualStrategyNumber : strategy > BTEqualStrategyNumber) {
    return std::nullopt;
  }

  const bool strict = strategy == BTLessStrategyNumber || strategy == BTGreaterStrategyNumber;
  Predicate predicate{.form = is_similarity ? Form::similarity : Form::bound,
                      .a = call.argument(0),
                      .b = call.argument(1),
                      .threshold = convert_limit(
                          is_similarity ? editdist_min_similarity : editdist_bound_from_float,
                          call.function, limit, strict),
                      .metric = nullptr,
                      .exact = strategy != BTEqualStrategyNumber,
                      .function = call.function};
  if (predicate.threshold == nullptr) return std::nullopt;
  if (function == editdist_bounded) return from_bounded(call, predicate, limit, strict);
  predicate.metric = function == editdist_distance_operator ? metric_constant(Metric::levenshtein)
                                                            : call.argument(2);
  return predicate;
}

Predicate from_match(const Call& call) {
  Predicate predicate{Form::query, call.argument(0), call.argument(1), nullptr, nullptr,
                      true,        call.function};
  const auto* constant = as<Const>(predicate.b);
  if (const Call made(predicate.b); made.implementation == editdist_query_make) {
    predicate.form = Form::bound;
    predicate.b = made.argument(0);
    predicate.threshold = made.argument(1);
    predicate.metric = made.argument(2);
  } else if (constant != nullptr && !constant->constisnull) {
    const ThresholdQuery query = read_query(constant->constvalue);
    predicate.form = Form::bound;
    predicate.b = text_constant(query.pattern);
    predicate.threshold = int_constant(static_cast<int32>(query.bound));
    predicate.metric = metric_constant(query.metric);
  }
  return predicate;
}

std::optional<Predicate> from_any_clause(Expr* clause) {
  if (const auto* test = as<BooleanTest>(clause); test && test->booltesttype == IS_TRUE) {
    clause = test->arg;
  }
  const Call call(clause);
  if (call.implementation == editdist_within || call.implementation == editdist_similar) {
    return Predicate{call.implementation == editdist_within ? Form::bound : Form::similarity,
                     call.argument(0),
                     call.argument(1),
                     call.argument(2),
                     call.argument(3),
                     true,
                     call.function};
  }
  if (call.implementation == editdist_matches) return from_match(call);

  const auto* operation = as<OpExpr>(clause);
  if (operation == nullptr || list_length(operation->args) != 2) return std::nullopt;
  // Every condition of every query comes this way, so rule most out before any catalog lookup.
  const auto is_ours = [&](int side) {
    return Call(without_widening(call.argument(side))).implementation;
  };
  const int strategy = is_ours(0) || is_ours(1) ? comparison_strategy(operation) : 0;
  if (strategy == 0) return std::nullopt;
  if (auto found = from_comparison(call.argument(0), strategy, call.argument(1))) return found;
  return from_comparison(call.argument(1), BTMaxStrategyNumber + 1 - strategy, call.argument(0));
}

}  // namespace

std::optional<Predicate> recognise(Expr* clause) {
  const std::optional<Predicate> predicate = from_any_clause(clause);
  if (predicate && contain_volatile_functions(as_node(clause))) return std::nullopt;
  return predicate;
}

std::optional<Predicate> recognise_with_length_filter(Expr* clause) {
  const Call call(clause);
  if (call.implementation != editdist_length_filter) return recognise(clause);
  if (contain_volatile_functions(as_node(clause))) return std::nullopt;
  return Predicate{Form::length,
                   call.argument(0),
                   call.argument(1),
                   call.argument(2),
                   metric_constant(Metric::levenshtein),
                   true,
                   call.function};
}

Expr* query_against(const Predicate& predicate, Expr* column) {
  const bool is_a = equal(without_relabelling(predicate.a), without_relabelling(column));
  if (predicate.form == Form::query) return is_a ? predicate.b : nullptr;
  if (!is_a && !equal(without_relabelling(predicate.b), without_relabelling(column))) {
    return nullptr;
  }
  Expr* query = make_call(
      predicate.form == Form::similarity
          ? Function{"editdist_similarity_query", editdist_similarity_query}
          : Function{"editdist_query", editdist_query_make},
      predicate.function,
      list_make3(is_a ? predicate.b : predicate.a, predicate.threshold, predicate.metric));
  return query != nullptr ? folded(query) : nullptr;
}

std::optional<Threshold> make_threshold(Form form, Datum threshold, Datum metric) {
  const std::optional<Metric> known = metric_named(metric);
  const bool is_bound = form == Form::bound;
  const double value = is_bound ? DatumGetInt32(threshold) : DatumGetFloat8(threshold);
  if (!known || !(value >= 0 && (is_bound || value <= 1))) return std::nullopt;
  return Threshold{is_bound ? Threshold::Kind::bound : Threshold::Kind::similarity, *known, true,
                   value};
}

}  // namespace editdist
