// The Jaro-Winkler similarity.
#pragma once

#include "core/distance/workspace.h"
#include "core/text.h"

namespace editdist {

template <class Char>
double jaro_winkler(Chars<Char> a, Chars<Char> b, Workspace& workspace);

}  // namespace editdist
