// Recognises a join whose two inputs have the same rows, and file them under the same keys.
//
// The node then reads only its outer child. Whether a pair can also be tested just once is for the
// condition to say, class by class: see core/join/partners.h.
#pragma once

#include "pg/join/spec.h"

namespace editdist {

// If this is such a join, returns the outer path with every column that either side needs.
// Otherwise null. The paths are both whole or both partial.
Path* path_for_both_inputs(PlannerInfo* root, const JoinSpec& spec, Path* outer, const Path* inner);

// As JoinSpec::twin_sources, for the children of a plan made of that path.
List* find_twin_sources(List* column_sources, const Plan* outer, const Plan* inner);

}  // namespace editdist
