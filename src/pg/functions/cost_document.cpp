#include "pg/functions/cost_document.h"

#include <algorithm>
#include <cmath>
#include <string_view>

#include "pg/datums.h"
#include "pg/functions/arguments.h"

extern "C" {
#include "access/detoast.h"
#include "mb/pg_wchar.h"
#include "utils/builtins.h"
#include "utils/jsonb.h"
#include "utils/memutils.h"
}

namespace editdist {
namespace {

// Where a value stands: under a key of the document, or of the rule with that index.
struct Place {
  const char* key;
  int rule = -1;

  const char* name() const {
    if (rule < 0) return psprintf("\"%s\" in costs", key);
    return psprintf("\"%s\" of rules[%d] in costs", key, rule);
  }
};

std::string_view string_of(const JsonbValue& value) {
  return {value.val.string.val, static_cast<std::size_t>(value.val.string.len)};
}

bool is_object(const JsonbValue& value) {
  return value.type == jbvBinary && JsonContainerIsObject(value.val.binary.data);
}

const char* describe(JsonbValue value) {
  if (value.type == jbvBinary) return is_object(value) ? "an object" : "an array";
  Jsonb* const scalar = JsonbValueToJsonb(&value);
  return clipped(JsonbToCString(nullptr, &scalar->root, 0));
}

// Calls visit(key, value) for each member, without looking inside the values.
template <class Visit>
void for_each_member(JsonbContainer* object, Visit visit) {
  JsonbIterator* iterator = JsonbIteratorInit(object);
  JsonbValue key;
  for (JsonbIteratorToken token; (token = JsonbIteratorNext(&iterator, &key, true)) != WJB_DONE;) {
    if (token != WJB_KEY) continue;
    JsonbValue value;
    JsonbIteratorNext(&iterator, &value, true);
    visit(string_of(key), value);
  }
}

double read_cost(const JsonbValue& value, Place place) {
  // JSON has no such number, and this is what to_jsonb() makes of it.
  if (value.type == jbvString && string_of(value) == "Infinity") return forbidden;
  if (value.type == jbvNumeric) {
    const double cost = DatumGetFloat8(
        DirectFunctionCall1(numeric_float8_no_overflow, PointerGetDatum(value.val.numeric)));
    // The sign survives where a tiny number becomes zero.
    if (!std::signbit(cost) && std::isfinite(cost)) return cost;
  }
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("%s must be a non-negative number, not %s", place.name(), describe(value)),
          errhint("A cost is a number that fits double precision, or the string \"Infinity\" to "
                  "forbid the edit."));
}

Code read_side(const JsonbValue& value, Place place) {
  if (value.type == jbvString) {
    const Bytes bytes = as_bytes(string_of(value));
    if (const std::optional<Code> code = parse_side(bytes, server_encoding())) return *code;
  }
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("%s must be a string of at most one character, not %s", place.name(),
                 describe(value)));
}

void read_rule(const JsonbValue& rule, int index, Costs& costs) {
  const auto hint_at_keys = [] {
    return errhint("A rule has the keys \"source\", \"target\" and \"cost\".");
  };
  if (!is_object(rule)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("rules[%d] in costs must be an object, not %s", index, describe(rule)),
            hint_at_keys());
  }
  for_each_member(rule.val.binary.data, [&](std::string_view key, const JsonbValue&) {
    if (key == "source" || key == "target" || key == "cost") return;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("unknown key \"%s\" in rules[%d] in costs", clipped(key), index),
            hint_at_keys());
  });
  const auto member = [&](const char* key) {
    JsonbValue value;
    if (getKeyJsonValueFromContainer(rule.val.binary.data, key, strlen(key), &value)) return value;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s is missing", Place{key, index}.name()), hint_at_keys());
  };

  const Code source = read_side(member("source"), {"source", index});
  const Code target = read_side(member("target"), {"target", index});
  const double cost = read_cost(member("cost"), {"cost", index});
  if (source == target) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("rules[%d] in costs has %s as both source and target", index,
                   describe(member("source"))),
            errdetail("A rule prices an edit, and leaving text as it is always costs 0."));
  }
  if (!run_core([&] { return costs.add_rule(source, target, cost); })) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("rules[%d] in costs is a second rule for turning %s into %s", index,
                   describe(member("source")), describe(member("target"))));
  }
}

void read_rules(const JsonbValue& rules, Costs& costs) {
  // What jsonb_agg() makes of no rows.
  if (rules.type == jbvNull) return;
  if (rules.type != jbvBinary || is_object(rules)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("\"rules\" in costs must be an array, not %s", describe(rules)));
  }
  // Reading a number leaves garbage, which the call site should not keep.
  MemoryContext scratch =
      AllocSetContextCreate(CurrentMemoryContext, "editdist rule", ALLOCSET_DEFAULT_SIZES);
  const int count = JsonContainerSize(rules.val.binary.data);
  MemoryContext previous = MemoryContextSwitchTo(scratch);
  for (int index = 0; index < count; ++index) {
    CHECK_FOR_INTERRUPTS();
    read_rule(*getIthJsonbValueFromContainer(rules.val.binary.data, index), index, costs);
    MemoryContextReset(scratch);
  }
  MemoryContextSwitchTo(previous);
  MemoryContextDelete(scratch);
}

// The costs live in the current memory context.
const Costs* parse_cost_document(Jsonb* document) {
  const auto hint_at_keys = [] {
    return errhint(
        "Valid keys are \"insert\", \"delete\", \"substitute\", \"transpose\" and \"rules\".");
  };
  if (!JB_ROOT_IS_OBJECT(document)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("costs must be a JSON object"),
            hint_at_keys());
  }
  auto* const costs = make_in<Costs>(CurrentMemoryContext);
  for_each_member(&document->root, [&](std::string_view key, const JsonbValue& value) {
    if (key == "insert") {
      costs->plain.insert = read_cost(value, {"insert"});
    } else if (key == "delete") {
      costs->plain.remove = read_cost(value, {"delete"});
    } else if (key == "substitute") {
      costs->plain.substitute = read_cost(value, {"substitute"});
    } else if (key == "transpose") {
      costs->plain.transpose = read_cost(value, {"transpose"});
    } else if (key == "rules") {
      read_rules(value, *costs);
    } else {
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("unknown key \"%s\" in costs", clipped(key)), hint_at_keys());
    }
  });
  return costs;
}

}  // namespace

const Costs& CostCache::costs_of(Datum document) {
  // A compressed document is compared as it is, which spares each row the unpacking.
  auto* stored = reinterpret_cast<varlena*>(DatumGetPointer(document));
  if (VARATT_IS_EXTERNAL(stored)) stored = detoast_external_attr(stored);
  const Bytes bytes(reinterpret_cast<const std::uint8_t*>(stored), VARSIZE_ANY(stored));
  if (costs_ != nullptr && bytes.size() == document_.size() &&
      memcmp(bytes.data(), document_.data(), bytes.size()) == 0) {
    return *costs_;
  }

  // An error below must not leave the old costs under a new document.
  costs_ = nullptr;
  if (context_ == nullptr) {
    context_ = AllocSetContextCreate(parent_, "editdist costs", ALLOCSET_SMALL_SIZES);
  }
  MemoryContextReset(context_);
  Jsonb* const unpacked = DatumGetJsonbP(PointerGetDatum(stored));
  MemoryContext previous = MemoryContextSwitchTo(context_);
  auto* const copy = static_cast<std::uint8_t*>(palloc(bytes.size()));
  std::copy(bytes.begin(), bytes.end(), copy);
  document_ = {copy, bytes.size()};
  costs_ = parse_cost_document(unpacked);
  MemoryContextSwitchTo(previous);
  return *costs_;
}

}  // namespace editdist
