#include "pg/estimates/statistics.h"

#include <algorithm>

#include "pg/datums.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_statistic.h"
#include "catalog/pg_type.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"
}

namespace editdist {
namespace {

bool is_string_type(Oid type) {
  return getBaseType(type) == BPCHAROID || IsBinaryCoercible(type, TEXTOID);
}

Node* only_string_column(Expr* expression) {
  constexpr int flags = PVC_RECURSE_AGGREGATES | PVC_RECURSE_WINDOWFUNCS | PVC_RECURSE_PLACEHOLDERS;
  Var* found = nullptr;
  for (Var* column : each<Var>(pull_var_clause(as_node(expression), flags))) {
    if (!is_string_type(column->vartype) || equal(column, found)) continue;
    if (found != nullptr) return nullptr;
    found = column;
  }
  return as_node(found);
}

// The slot is never freed, so the values last as long as the context.
std::span<Bytes> read_values(const VariableStatData& data, int kind, int flags,
                             AttStatsSlot& slot) {
  if (!get_attstatsslot(&slot, data.statsTuple, kind, InvalidOid, flags) ||
      !is_string_type(slot.valuetype)) {
    return {};
  }
  const std::span<Bytes> values = allocate_array<Bytes>(slot.nvalues);
  const bool is_padded = getBaseType(slot.valuetype) == BPCHAROID;
  for (int i = 0; i < slot.nvalues; ++i) {
    Bytes value = bytes_of(slot.values[i]);
    while (is_padded && !value.empty() && value.back() == ' ') {
      value = value.first(value.size() - 1);
    }
    values[i] = value;
  }
  return values;
}

}  // namespace

std::span<Bytes> ColumnStatistics::sample(int size, double offset) const {
  if (common.empty() && others.empty()) return {};
  const double covered = not_null - (others.empty() ? others_share : 0);
  const std::span<Bytes> values = allocate_array<Bytes>(size);
  std::size_t next = 0;
  double passed = 0;  // The share of the common values before common[next].
  for (int i = 0; i < size; ++i) {
    const double point = covered * (i + offset) / size;
    while (next < common.size() && passed + common_shares[next] <= point) {
      passed += common_shares[next++];
    }
    if (next < common.size() || others.empty()) {
      values[i] = common[std::min(next, common.size() - 1)];
    } else {
      const double place = (point - passed) / std::max(others_share, 1e-9) * others.size();
      values[i] = others[static_cast<std::size_t>(std::min<double>(place, others.size() - 1))];
    }
  }
  return values;
}

ColumnStatistics column_statistics(PlannerInfo* root, Expr* expression, int relation) {
  VariableStatData data;
  examine_variable(root, as_node(expression), relation, &data);
  if (Node* column = data.statsTuple == nullptr ? only_string_column(expression) : nullptr) {
    examine_variable(root, column, relation, &data);
  }

  ColumnStatistics statistics;
  bool is_default = false;
  statistics.distinct = get_variable_numdistinct(&data, &is_default);
  if (data.rel != nullptr) statistics.rows = std::max(data.rel->rows, 1.0);
  // The server assumes 200 distinct values, but people look for near copies among varied strings.
  if (is_default && data.rel != nullptr) {
    statistics.distinct = std::max(statistics.distinct, data.rel->tuples);
  }
  if (data.statsTuple == nullptr) return statistics;

  statistics.not_null =
      1 - reinterpret_cast<Form_pg_statistic>(GETSTRUCT(data.statsTuple))->stanullfrac;
  statistics.others_share = statistics.not_null;
  // An estimate from the values would tell a user something about rows that are hidden from them.
  if (data.acl_ok) {
    AttStatsSlot slot;
    statistics.others = read_values(data, STATISTIC_KIND_HISTOGRAM, ATTSTATSSLOT_VALUES, slot);
    statistics.common =
        read_values(data, STATISTIC_KIND_MCV, ATTSTATSSLOT_VALUES | ATTSTATSSLOT_NUMBERS, slot);
    // Statistics that were restored by hand need not have a share for each value.
    statistics.common =
        statistics.common.first(std::min<std::size_t>(statistics.common.size(), slot.nnumbers));
    statistics.common_shares = allocate_array<double>(statistics.common.size());
    for (std::size_t i = 0; i < statistics.common.size(); ++i) {
      statistics.common_shares[i] = slot.numbers[i];
      statistics.others_share = std::max(statistics.others_share - slot.numbers[i], 0.0);
    }
  }
  ReleaseVariableStats(data);
  return statistics;
}

}  // namespace editdist
