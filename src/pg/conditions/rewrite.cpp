#include "pg/conditions/rewrite.h"

#include "pg/catalog.h"
#include "pg/conditions/predicate.h"
#include "pg/estimates/selectivity.h"
#include "pg/functions/distance.h"

extern "C" {
#include "optimizer/optimizer.h"
}

namespace editdist {
namespace {

// The clause as a call, or null if it is one already or must stay as it is.
Expr* as_call(Expr* clause) {
  if (as<FuncExpr>(clause) != nullptr) return nullptr;
  const std::optional<Predicate> predicate = recognise(clause);
  if (!predicate || !predicate->exact || predicate->form == Predicate::Form::query) return nullptr;
  // The indexes serve `column ~= query` as it stands, but not a column inside the query.
  if (Call(clause).implementation == editdist_matches &&
      !contain_var_clause(as_node(predicate->b))) {
    return nullptr;
  }
  return make_call(predicate->form == Predicate::Form::bound
                       ? Function{"editdist_within", editdist_within}
                       : Function{"editdist_similar", editdist_similar},
                   predicate->function,
                   list_make4(predicate->a, predicate->b, predicate->threshold, predicate->metric));
}

bool calls_extension(Node* node, void* context) {
  if (node == nullptr) return false;
  return Call(node).implementation != nullptr || compat::walk(node, calls_extension, context);
}

// An index on `editdist(name, 'x')`, or with such a condition, serves only that spelling.
bool has_index_on_spelling(const RelOptInfo* table) {
  for (const IndexOptInfo* index : each<IndexOptInfo>(table->indexlist)) {
    if (calls_extension(as_node(list_make2(index->indexprs, index->indpred)), nullptr)) return true;
  }
  return false;
}

// Rewrites the conditions that read one table. It descends only through AND and OR, below which
// NULL and false still mean the same.
class JoinTreeRewriter {
 public:
  explicit JoinTreeRewriter(const RelOptInfo* table) : table_(table) {}

  void visit(Node* node) {
    check_stack_depth();
    if (const auto* from = as<FromExpr>(node)) {
      for (Node* child : each<Node>(from->fromlist)) visit(child);
      rewrite(as<List>(from->quals));
    } else if (const auto* join = as<JoinExpr>(node)) {
      visit(join->larg);
      visit(join->rarg);
      rewrite(as<List>(join->quals));
    }
  }

 private:
  void rewrite(List* conditions) {
    check_stack_depth();
    for (int i = 0; i < list_length(conditions); ++i) {
      Expr* condition = item<Expr>(conditions, i);
      if (const auto* logic = as<BoolExpr>(condition)) {
        if (logic->boolop != NOT_EXPR) rewrite(logic->args);
      } else if (Expr* call = as_call(condition); call != nullptr && belongs_to_table(condition)) {
        lfirst(list_nth_cell(conditions, i)) = call;
      }
    }
  }

  bool belongs_to_table(Expr* condition) const {
    constexpr int flags = PVC_RECURSE_PLACEHOLDERS;
    bool reads_table = false;
    bool reads_other = false;
    for (const Var* column : each<Var>(pull_var_clause(as_node(condition), flags))) {
      (static_cast<Index>(column->varno) == table_->relid ? reads_table : reads_other) = true;
    }
    return reads_table && (reads_other || !has_index_on_spelling(table_));
  }

  const RelOptInfo* table_;
};

// Neither spelling can be a merge or hash clause, so only the cached figures go stale.
void rewrite_in_place(List* clauses) {
  for (RestrictInfo* clause : each<RestrictInfo>(clauses)) {
    if (Expr* call = as_call(clause->clause)) {
      clause->clause = call;
      clause->can_join = false;
      clause->eval_cost.startup = clause->norm_selec = clause->outer_selec = -1;
    }
  }
}

}  // namespace

void rewrite_for_table(PlannerInfo* root, RelOptInfo* table) {
  if (table->reloptkind == RELOPT_BASEREL) {
    // The conditions are still in the join tree.
    JoinTreeRewriter(table).visit(as_node(root->parse->jointree));
    return;
  }
  // A branch of UNION ALL is about to inherit its conditions from a parent that is no table.
  const AppendRelInfo* branch =
      root->append_rel_array != nullptr ? root->append_rel_array[table->relid] : nullptr;
  if (branch == nullptr || OidIsValid(branch->parent_reloid) || has_index_on_spelling(table)) {
    return;
  }
  const RelOptInfo* parent = root->simple_rel_array[branch->parent_relid];
  rewrite_in_place(parent->baserestrictinfo);
  rewrite_in_place(parent->joininfo);
}

void rewrite_join_clauses(PlannerInfo* root) {
  for (int i = 1; i < root->simple_rel_array_size; ++i) {
    const RelOptInfo* relation = root->simple_rel_array[i];
    if (relation == nullptr || relation->reloptkind != RELOPT_BASEREL) continue;
    rewrite_in_place(relation->joininfo);

    // What cannot be rewritten, such as `editdist(a, b) = 1`, can still have a fair estimate.
    for (RestrictInfo* clause : each<RestrictInfo>(relation->joininfo)) {
      const std::optional<Predicate> predicate = recognise(clause->clause);
      if (predicate && !predicate->exact && clause->norm_selec < 0) {
        clause->norm_selec = predicate_selectivity(root, *predicate, 0, nullptr);
      }
    }
  }
}

}  // namespace editdist
