// Says in a few words, for EXPLAIN, what bound a formula with no parameters gives.
#pragma once

#include "core/conditions/arm.h"

namespace editdist {

struct BoundSummary {
  const char* label;
  const char* text;
};

BoundSummary summarise(Measure measure, const ArmSetting& setting);

}  // namespace editdist
