#include "pg/estimates/scratch.h"

#include <bit>
#include <cstdint>
#include <utility>

extern "C" {
#include "utils/memutils.h"
}

namespace editdist {
namespace {

// So many elements are estimated at first, and half as many whenever the list's length doubles.
constexpr std::uint64_t fully_estimated = 32;

// The calls in a row that have had the same operator and the same node for the column.
struct ListSoFar {
  OperatorUse first;
  const void* column;
  std::uint64_t elements;
  double estimates;
  double sum;

  bool goes_on_with(const OperatorUse& use) const {
    return column == linitial(use.arguments) && first.operation == use.operation &&
           first.relation == use.relation && first.join == use.join;
  }
} list_so_far;

void start_list(const OperatorUse& use) {
  list_so_far = {use, linitial(use.arguments), 0, 0, 0};
  // Another statement may have another column at the same address.
  auto* forget = static_cast<MemoryContextCallback*>(palloc0(sizeof(MemoryContextCallback)));
  forget->func = [](void* /*argument*/) { list_so_far.column = nullptr; };
  MemoryContextRegisterResetCallback(CurrentMemoryContext, forget);
}

}  // namespace

EstimateScratch::EstimateScratch(PlannerInfo* root)
    : root_(root),
      outer_(MemoryContextSwitchTo(AllocSetContextCreateInternal(
          CurrentMemoryContext, "editdist estimate", ALLOCSET_DEFAULT_SIZES))),
      dependencies_(std::exchange(root->glob->invalItems, NIL)),
      join_hash_(root->join_rel_hash) {}

void EstimateScratch::leave() {
  root_->glob->invalItems = dependencies_;
  root_->join_rel_hash = join_hash_;
  MemoryContextDelete(MemoryContextSwitchTo(outer_));
}

Selectivity sampled_in_lists(PlannerInfo* root, const OperatorUse& use,
                             Selectivity (*estimate)(PlannerInfo*, const OperatorUse&)) {
  if (!list_so_far.goes_on_with(use)) start_list(use);
  const std::uint64_t position = list_so_far.elements++;
  const std::uint64_t stride = std::bit_floor(position) / (fully_estimated / 2);
  if (stride > 1 && position % stride != 0) return list_so_far.sum / list_so_far.estimates;

  // An estimate may run a function that plans statements of its own.
  ListSoFar list = list_so_far;
  const Selectivity selectivity = estimate(root, use);
  list.sum += selectivity;
  ++list.estimates;
  list_so_far = list;
  return selectivity;
}

}  // namespace editdist
