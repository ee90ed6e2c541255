// Entity resolution with no labels: the entrance to this folder.
//
//  1. rows.h and normal_form.h fold the values; columns.h chooses the fields.
//  2. table.h collapses equal rows into records, and values.h prepares their values.
//  3. candidates.h finds a few likely partners for each record.
//  4. comparison.h reduces a pair to a pattern: a level of agreement for each field.
//  5. training.h learns the weight of each level (model.h) from the candidates and random pairs.
//     likeness.h and isolation.h keep it to pairs that are the same, not just similar.
//  6. entities.h groups the records, or links.h pairs them.
//  7. diagnosis.h and doubt.h say where the result is not to be trusted.
//
// Ties are broken by the contents of records, and among equal rows by the order in which the
// caller ranks them. Time and memory are linear in the rows, but for sorting.
#pragma once

#include <optional>

#include "core/records/outcome.h"
#include "core/records/training.h"
#include "core/records/warning.h"

namespace editdist::records {

class Resolver {
 public:
  // `ranked` lists the rows in the order of their ids. Both must outlive the resolver.
  Resolver(const Rows& rows, std::span<const std::uint32_t> ranked, Progress& progress)
      : rows_(rows), ranked_(ranked), progress_(progress) {}

  // Call one of these, once. They return an outcome for each row; in a link, only the left rows
  // have a partner, and none has a cluster.
  Vector<Outcome> dedupe(double min_score);
  Vector<Outcome> link(double min_score, bool is_one_to_one);

  const Warnings& warnings() const { return warnings_; }

  // The weight of each column for or against a row and its partner, valid until the next call.
  std::span<const double> explain(std::uint32_t row, std::uint32_t partner);

 private:
  bool learn(bool is_link, bool is_one_to_one);

  const Rows& rows_;
  std::span<const std::uint32_t> ranked_;
  Progress& progress_;
  Warnings warnings_;
  std::optional<Evidence> evidence_;
  std::optional<Fit> fit_;
  std::optional<RecordComparer> comparer_;
  Vector<double> explanation_;
};

}  // namespace editdist::records
