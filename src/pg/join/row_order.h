// A condition of the join that orders its rows: a.id < b.id, or (a.day, a.id) < (b.day, b.id).
//
// Among the rows of one value, such a condition has a *best* inner row: an outer row that fails
// with that one fails with all. So keeping the first of n equal rows takes n steps, not n * n.
#pragma once

#include <span>

#include "pg/join/row_format.h"
#include "pg/join/spec.h"

extern "C" {
#include "nodes/execnodes.h"
}

namespace editdist {

// Reads and writes the scan tuple of the node.
class RowOrder {
 public:
  // Looks among the conditions that every pair must pass.
  void init(const JoinSpec& spec, CustomScanState* node);

  // Is it the first of the spec's quals, and on integers? passes_quickly() then stands for it.
  bool has_quick_form() const { return shift_ >= 0; }
  bool passes_quickly() const {
    if (shift_ < 0) return true;
    const auto value = [&](int at) {
      return static_cast<std::int64_t>(slot_->tts_values[at] << shift_);
    };
    const bool is_less = value(lesser_) < value(greater_);
    return is_less & !slot_->tts_isnull[lesser_] & !slot_->tts_isnull[greater_];
  }

  // In a self-join: does that compare a column with itself, so that a pair passes one way at most?
  bool is_one_way() const { return is_one_way_; }

  // Null if there is no such condition, or none is best. Overwrites columns of both sides.
  Record* best_of(Record* begin, Record* end, const RowFormat& inner) const;
  bool passes() const;

 private:
  // Positions in the scan tuple, by side.
  using Columns = std::array<int, 2>;

  bool adopt(const JoinSpec& spec, Expr* condition);
  void find_quick_form(const OpExpr* comparison);

  TupleTableSlot* slot_ = nullptr;
  ExprContext* context_ = nullptr;
  ExprState* state_ = nullptr;
  std::span<Columns> columns_;

  int shift_ = -1;  // Moves an integer to the top of a Datum.
  int lesser_ = 0;
  int greater_ = 0;
  bool is_one_way_ = false;
};

}  // namespace editdist
