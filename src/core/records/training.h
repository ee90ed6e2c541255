// Learns the model from the pairs themselves, by expectation maximisation: Winkler, "Using the EM
// Algorithm for Weight Computation in the Fellegi-Sunter Model of Record Linkage".
//
// Two rules keep it to pairs of one entity. Pairs that are not alike count as no match, and evident
// ones as matches (likeness.h). And a name may disagree in only a minority of the matches, or
// relatives who share all else would be the largest class of them.
#pragma once

#include "core/records/evidence.h"

namespace editdist::records {

struct Fit {
  Model model;
  Buffer<float> log_odds;  // Of each candidate.
  Buffer<float> chances;   // The same, given the competition. Only for a link.
  bool is_settled = false;
};

Fit train(const Evidence& evidence, bool is_one_to_one, Progress& progress);

}  // namespace editdist::records
