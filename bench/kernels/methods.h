// The ways of computing a Levenshtein distance that the benchmark compares.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/text.h"

namespace editdist::bench {

struct Method {
  std::string name;
  // Takes two ASCII strings, neither empty. Keeps its scratch space from call to call.
  std::function<Length(std::string_view, std::string_view)> distance;
};

// The first is what the SQL functions call.
std::vector<Method> all_methods();

}  // namespace editdist::bench
