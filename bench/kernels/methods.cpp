#include "methods.h"

#include <edlib.h>

#include <algorithm>
#include <bindings/cpp/WFAligner.hpp>
#include <memory>
#include <numeric>

#include "core/distance/distance.h"
#include "core/distance/kernels.h"
#include "core/distance/wavefront.h"

namespace editdist::bench {
namespace {

constexpr Metric metric = Metric::levenshtein;

Bytes bytes_of(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

// The recurrence, row by row.
Length plain_distance(Bytes a, Bytes b) {
  std::vector<int> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const std::uint8_t character : a) {
    int diagonal = row[0]++;
    int cell = row[0];
    for (std::size_t j = 1; j <= b.size(); ++j) {
      cell = std::min(std::min(diagonal + (character != b[j - 1]), row[j] + 1), cell + 1);
      diagonal = std::exchange(row[j], cell);
    }
  }
  return row.back();
}

// Diagonal transition as Ukkonen published it, one round for each edit: Papamichail's baseline.
Length ukkonen_distance(Bytes a, Bytes b) {
  const Length m = std::ssize(a);
  const Length n = std::ssize(b);
  DiagonalWalker<metric, std::uint8_t> diagonals(a, b);
  std::vector<std::int32_t> rows(m + n + 2, unreached);
  std::int32_t* const front = rows.data() + m;
  front[0] = -1;
  for (Length edits = 0;; ++edits) {
    // No distance is over n, so the diagonals further than n - edits from the last are of no use.
    const Length low = std::max(-edits, edits - m);
    const Length high = std::min(edits, 2 * n - m - edits);
    Length left = low > -m ? front[low - 1] : unreached;
    for (Length d = low; d <= high; ++d) {
      const Length row = std::max<Length>(left, std::max(front[d], front[d + 1]) + 1);
      left = std::exchange(front[d], diagonals.slide(d, row));
    }
    if (front[n - m] == m) return edits;
  }
}

Length edlib_distance(std::string_view a, std::string_view b) {
  const EdlibAlignResult result =
      edlibAlign(a.data(), a.size(), b.data(), b.size(), edlibDefaultAlignConfig());
  const Length distance = result.editDistance;
  edlibFreeAlignResult(result);
  return distance;
}

// A kernel takes the shorter string first.
template <class Kernel>
Method kernel_method(const char* name, Kernel kernel) {
  return {name, [kernel](std::string_view a, std::string_view b) {
            if (a.size() > b.size()) std::swap(a, b);
            return kernel(bytes_of(a), bytes_of(b));
          }};
}

}  // namespace

std::vector<Method> all_methods() {
  const auto comparer = std::make_shared<Comparer>(Encoding::utf8());
  const auto workspace = std::make_shared<Workspace>();
  const auto wfa2 =
      std::make_shared<wfa::WFAlignerEdit>(wfa::WFAligner::Score, wfa::WFAligner::MemoryHigh);
  wfa2->setHeuristicNone();
  const Budget ample(unbounded * unbounded / 4, 0, unbounded * unbounded / 4);
  return {
      {"editdist",
       [=](std::string_view a, std::string_view b) {
         return comparer->bounded_distance(bytes_of(a), bytes_of(b), unbounded, metric);
       }},
      {"edlib", edlib_distance},
      {"wfa2",
       [=](std::string_view a, std::string_view b) -> Length {
         wfa2->alignEnd2End(a.data(), a.size(), b.data(), b.size());
         return wfa2->getAlignmentScore();
       }},
      kernel_method("plain", plain_distance),
      kernel_method("ukkonen", ukkonen_distance),
      kernel_method("strips",
                    [=](Bytes a, Bytes b) {
                      return strips_distance(a, b, std::ssize(b), metric, *workspace);
                    }),
      kernel_method(
          "diagonals",
          [=](Bytes a, Bytes b) {
            return diagonals_distance(a, b, std::ssize(b), metric, ample, *workspace).value_or(-1);
          }),
      kernel_method("corners",
                    [=](Bytes a, Bytes b) {
                      return corners_distance(a, b, std::ssize(b), metric, ample).value_or(-1);
                    }),
  };
}

}  // namespace editdist::bench
