// The library needs no preloading. Each function that can be part of a threshold predicate has a
// support function, which the server calls while it folds constants. That loads the library early
// enough for all these hooks to see the first query of a connection.
#include "pg/planner/hooks.h"

#include <utility>

#include "pg/planner/join_path.h"

extern "C" {
#include "optimizer/paths.h"
#include "utils/guc.h"
}

namespace editdist {
namespace {

bool enable_join = true;

set_join_pathlist_hook_type earlier_join_pathlist_hook = nullptr;

void on_join_pathlist(PlannerInfo* root, RelOptInfo* joined, RelOptInfo* outer, RelOptInfo* inner,
                      JoinType type, JoinPathExtraData* extra) {
  if (earlier_join_pathlist_hook != nullptr) {
    earlier_join_pathlist_hook(root, joined, outer, inner, type, extra);
  }
  if (enable_join) add_join_paths(root, joined, outer, inner, type, extra);
}

}  // namespace

void install_planner_hooks() {
  DefineCustomBoolVariable("editdist.enable_join", "Enables the planner's use of similarity joins.",
                           nullptr, &enable_join, true, PGC_USERSET, GUC_EXPLAIN, nullptr, nullptr,
                           nullptr);
  compat::reserve_setting_prefix("editdist");

  earlier_join_pathlist_hook = std::exchange(set_join_pathlist_hook, on_join_pathlist);
}

EDITDIST_FUNCTION(editdist_support) { PG_RETURN_POINTER(nullptr); }

}  // namespace editdist
