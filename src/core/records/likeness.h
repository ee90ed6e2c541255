// How alike two records are on the face of it, with nothing learned.
//
// Left alone, EM finds whatever class of similar pairs is largest, be it neighbours in one street.
// Likeness ties the class to its meaning: a pair that is not alike is no example of a match.
#pragma once

#include "core/records/compared_pairs.h"
#include "core/records/model.h"

namespace editdist::records {

class Likeness {
 public:
  Likeness(const Table& table, const ComparedPairs& background);

  // The mean similarity of the known fields, weighted by their information. From 0 to 1.
  double of(Pattern pattern, int without = no_field) const;
  // Is the agreement rarer than one record among all?
  bool is_telling(Pattern pattern, int without = no_field) const;
  // Telling, very alike, and with no name in doubt.
  bool is_evident(Pattern pattern, int without = no_field) const;

  // The mean similarity of a field in random pairs.
  double by_chance(int field) const { return by_chance_[field]; }

 private:
  static constexpr int no_field = -1;

  std::span<const Field> fields_;
  double log_records_;
  PerField<PerLevel> surprises_{};  // -log of the chance of a level, or a higher one.
  PerField<PerLevel> similarities_{};
  PerField<double> by_chance_{};
};

}  // namespace editdist::records
