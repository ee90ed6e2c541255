// What both kinds of searcher must find.
#pragma once

#include "fuzz/input.h"
#include "support/search.h"

namespace editdist::test {

template <class AnySearcher>
void require_occurrences(AnySearcher& searcher, Bytes haystack, Length bound, Metric metric,
                         const Occurrences& all) {
  Occurrences found;
  searcher.find_all(haystack, bound, metric, into(found));
  REQUIRE(found == all);
  found.clear();
  searcher.find_disjoint(haystack, bound, metric, into(found));
  REQUIRE(found == reference_selection(all));
}

}  // namespace editdist::test
