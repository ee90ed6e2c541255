// The estimate runs the lookup itself on the keys of a sample of the column. A sample shows only
// what is common, and that is what makes this index slow: a k beyond max_distance, short strings,
// or a segment that many values share.
#include "pg/index/gin_threshold_work.h"

#include <algorithm>
#include <cmath>

#include "core/index/key_lookup.h"
#include "pg/datums.h"
#include "pg/estimates/statistics.h"
#include "pg/index/gin_threshold.h"

extern "C" {
#include "utils/spccache.h"
}

namespace editdist {
namespace {

// Keeps an estimate to a few microseconds.
constexpr int sampled_values = 32;

// An entry of IndexWork is a row pointer in a list. Here nearly each one has a key of its own to
// test, and each that passes goes through two bitmaps. Set on a million names.
constexpr double reads_per_key = 8;
constexpr double reads_per_candidate = 16;

// Too few for a sample to show, but each is a visit to the table. Set on the same names.
constexpr double share_kept_by_sketch = 0.01;

// With no sample, values are taken to be about as long as the pattern, and each of its characters
// beyond the k that may be edited to keep this share of them.
constexpr double share_kept_by_character = 0.3;

IndexWork unsampled_work(double ranges, const ThresholdQuery& query, int max_distance) {
  const auto size = static_cast<Length>(query.pattern.size());
  const auto kept_by = [](Length characters) {
    return std::pow(share_kept_by_character, std::max<Length>(characters, 0));
  };
  return {ranges, query.bound > max_distance ? 1 : kept_by(size / (max_distance + 1)),
          query.bound > SketchFilter::max_bound ? 1 : kept_by(size - 2 * query.bound)};
}

// `keys` has those of each sampled value in turn. Here an entry is a key.
IndexWork sampled_work(std::span<const KeyRange> ranges, std::span<const SegmentKey> keys,
                       int max_distance) {
  double read = 0;
  double passed = 0;
  for (; !keys.empty(); keys = keys.subspan(max_distance + 1)) {
    bool passes = false;
    for (const KeyRange& range : ranges) {
      const SegmentKey key = keys[segment_key::number_of(range.first)];
      read += range.holds(key);
      passes = passes || range.accepts(key);
    }
    passed += passes;
  }
  // One value may be there by luck, or because the query was taken from the same statistics.
  const auto share = [](double count) { return std::max(count - 1, 0.0) / (sampled_values - 1); };
  return {static_cast<double>(ranges.size()), share(read),
          std::max(share(passed), share(read) * share_kept_by_sketch)};
}

}  // namespace

IndexWork gin_threshold_work(PlannerInfo* root, const IndexOptInfo* index, int column,
                             std::span<const ThresholdQuery> queries,
                             const SegmentWeights& weights) {
  const int max_distance = max_distance_of(index, column);
  const ColumnStatistics statistics =
      column_statistics(root, item<TargetEntry>(index->indextlist, column)->expr, 0);
  const std::span<const Bytes> sample = statistics.sample(sampled_values, 0.5);
  const Encoding& encoding = server_encoding();

  return run_core([&] {
    Vector<SegmentKey> keys;
    for (const Bytes value : sample) {
      const Vector<SegmentKey> own = segment_keys(value, max_distance, encoding);
      keys.insert(keys.end(), own.begin(), own.end());
    }
    const auto count = static_cast<double>(queries.size());
    IndexWork mean;
    for (const ThresholdQuery& query : queries) {
      const KeyLookup lookup(query.pattern, query.bound, query.metric, max_distance, encoding,
                             weights);
      const IndexWork work =
          sample.empty()
              ? unsampled_work(static_cast<double>(lookup.ranges().size()), query, max_distance)
              : sampled_work(lookup.ranges(), keys, max_distance);
      mean.keys += work.keys / count;
      mean.entries += (work.entries * reads_per_key + work.candidates * reads_per_candidate) *
                      statistics.not_null / count;
      mean.candidates += work.candidates * statistics.not_null / count;
    }
    return mean;
  });
}

// The server charges every key a random read on each of pages^0.15 levels. The ranges of one query
// lie close together, and share all but the last. Where a scan is repeated or the query unknown,
// the server has charged less than that, so no more than the same share of its cost is taken off.
Cost shared_descent_cost(const IndexOptInfo* index, double ranges, Cost server_cost) {
  double random_page = 0;
  get_tablespace_page_costs(index->reltablespace, &random_page, nullptr);
  const double levels = std::max(std::rint(std::pow(index->pages, 0.15)), 1.0);
  return std::min(std::max(ranges - 1, 0.0) * random_page, server_cost / levels) * (levels - 1);
}

}  // namespace editdist
