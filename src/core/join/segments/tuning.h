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

// A segmentation with so many intact segments, if the strings allow one.
std::optional<Segmentation> segment(const Task& task, int intact);

}  // namespace editdist
