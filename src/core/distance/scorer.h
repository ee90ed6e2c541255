// The measures on the score scale (pair_test.h), behind one interface.
#pragma once

#include "core/distance/jaro_winkler.h"
#include "core/distance/word_similarity.h"
#include "core/pair_test.h"

namespace editdist {

// Scores many encoded strings against one, under a measure on the score scale.
class Scorer {
 public:
  explicit Scorer(const Encoding& encoding) : jaro_(encoding), words_(encoding) {}

  // The probe must stay in place. It and the others must be ones that the measure can_score().
  void aim(Measure measure, Bytes probe);
  // A score below `least`, which is from 0 to 1, may come out as any that is below it.
  double score(Bytes other, double least = 0);

 private:
  Measure measure_ = Measure::jaro;
  JaroScorer jaro_;
  WordScorer words_;
};

// No strings of these lengths score more.
double greatest_score(Measure measure, Length m, Length n);

// False for a string past a limit of the measure.
bool can_score(Measure measure, Bytes text);
bool can_score_everything(Measure measure);

}  // namespace editdist
