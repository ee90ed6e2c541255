// Chooses how to index a chunk, from a sample of it. Every choice finds the same pairs.
#pragma once

#include "core/join/segments/segments.h"
#include "core/join/strategy.h"

namespace editdist {

struct Tuning {
  Segmentation segmentation;
  Estimate estimate;
};

Tuning tune(const Task& task);

}  // namespace editdist
