// To the server a custom join is a scan, whose expressions all read one tuple. That tuple has a
// column for each output of a child that the join uses.
#include "pg/join/plan.h"

#include <utility>

#include "pg/join/node.h"
#include "pg/join/self_join.h"

extern "C" {
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/placeholder.h"
}

namespace editdist {
namespace {

// When UPDATE or DELETE changes a partitioned table, such a Var stands for the ctid or table OID
// of whichever partition holds the row.
bool is_row_identity(const void* node) {
  const auto* column = as<Var>(node);
  return column != nullptr && column->varno == ROWID_VAR;
}

// A statement that changes or locks rows may name one whole row under two types: its own, and
// `record` for the server's purposes. Only a scan checks the type of a column that it passes on.
bool may_have_two_types(const PlannerInfo* root, const void* node) {
  const auto* column = as<Var>(node);
  return column != nullptr && column->varattno == InvalidAttrNumber &&
         (root->parse->commandType != CMD_SELECT || root->rowMarks != NIL);
}

// From PostgreSQL 16 on, a column is marked with the outer joins that may have nulled it, so it
// looks different above and below this join. The server's joins allow for that, and so must this.
bool is_same_column(const Node* a, const Node* b) {
  if (const auto [x, y] = std::pair(as<Var>(a), as<Var>(b)); x && y) {
    return x->varno == y->varno && x->varattno == y->varattno;
  }
  if (const auto [x, y] = std::pair(as<PlaceHolderVar>(a), as<PlaceHolderVar>(b)); x && y) {
    return x->phid == y->phid;
  }
  return !IsA(a, Const) && equal(a, b);
}

class ScanTuple {
 public:
  ScanTuple(PlannerInfo* root, List* children) : root_(root), children_(children) {}

  // Adds the columns that the expressions read, and returns a copy that spells each as the scan
  // tuple does: as it was first met.
  List* adopt(List* expressions) { return as<List>(adopt_node(as_node(expressions), this)); }

  // The last two columns, by side.
  void add_row_numbers() {
    for ([[maybe_unused]] const Side side : both_sides) {
      add_column(as_expr(makeNullConst(INT8OID, -1, InvalidOid)), 0);
    }
  }

  List* columns() const { return columns_; }
  List* sources() const { return sources_; }

 private:
  static Node* adopt_node(Node* node, void* tuple) {
    if (node == nullptr) return nullptr;
    Node* column = static_cast<ScanTuple*>(tuple)->column_for(node);
    return column != nullptr ? as_node(copyObjectImpl(column))
                             : compat::mutate(node, adopt_node, tuple);
  }

  // As in JoinSpec::column_sources; 0 if neither child has it.
  int source_of(const Node* node) const {
    for (const Side side : {outer_side, inner_side}) {
      for (const TargetEntry* output : each<TargetEntry>(item<Plan>(children_, side)->targetlist)) {
        if (is_same_column(node, as_node(output->expr))) {
          return side == outer_side ? output->resno : -output->resno;
        }
      }
    }
    return 0;
  }

  Node* column_for(Node* node) {
    const int source = source_of(node);
    if (source == 0) return nullptr;
    for (int i = 0; i < list_length(sources_); ++i) {
      if (list_nth_int(sources_, i) == source) return as_node(item<TargetEntry>(columns_, i)->expr);
    }
    Expr* column = as_expr(copyObjectImpl(node));
    if (is_row_identity(column)) {
      // No scan may name a row identity. A placeholder takes its place; see
      // wrap_for_row_identity().
      column = as_expr(make_placeholder_expr(
          root_, as_expr(makeNullConst(exprType(node), exprTypmod(node), exprCollation(node))),
          nullptr));
    }
    add_column(column, source);
    return as_node(column);
  }

  void add_column(Expr* column, int source) {
    columns_ =
        lappend(columns_, makeTargetEntry(column, list_length(columns_) + 1, nullptr, false));
    sources_ = lappend_int(sources_, source);
  }

  PlannerInfo* root_;
  List* children_;
  List* columns_ = NIL;
  List* sources_ = NIL;
};

}  // namespace

Plan* make_join_plan(PlannerInfo* root, const CustomPath* path, JoinSpec spec, List* target_list,
                     List* children) {
  CustomScan* scan = makeNode(CustomScan);
  scan->flags = path->flags;
  // As in the server's own joins, so that EXPLAIN can follow a column down to its child.
  scan->scan.plan.lefttree = item<Plan>(children, outer_side);
  scan->scan.plan.righttree = item<Plan>(children, inner_side);
  scan->methods = &join_scan_methods;

  // The output comes first, since the server may yet replace the target list with one of its own
  // making, from the same columns.
  ScanTuple tuple(root, children);
  tuple.adopt(path->path.pathtarget->exprs);
  scan->scan.plan.targetlist = tuple.adopt(target_list);
  scan->scan.plan.qual = tuple.adopt(std::exchange(spec.filters, NIL));
  scan->custom_exprs = tuple.adopt(pack(spec).expressions);
  if (spec.marks_rows()) tuple.add_row_numbers();

  spec.column_sources = tuple.sources();
  if (spec.is_self_join) {
    spec.twin_sources = find_twin_sources(spec.column_sources, outerPlan(scan), innerPlan(scan));
  }
  scan->custom_private = pack(spec).data;
  scan->custom_scan_tlist = tuple.columns();
  return &scan->scan.plan;
}

// An Append takes its child's columns by position, so it can call them row identities while the
// join does not, and nothing is projected into the join from above it. The server drops an Append
// of one child once all references are resolved.
Path* wrap_for_row_identity(PlannerInfo* root, Path* path) {
  for (const Node* output : each<Node>(path->pathtarget->exprs)) {
    if (is_row_identity(output) || may_have_two_types(root, output)) {
      return &create_append_path(root, path->parent, list_make1(path), NIL, NIL,
                                 PATH_REQ_OUTER(path), 0, false, -1)
                  ->path;
    }
  }
  return path;
}

}  // namespace editdist
