// The server's radix trie of text, over the keys of core/index/trie.h.
//
// The server's own functions build the trie. A search carries down it, as its traversal value,
// the bytes of the path and the state of each condition after those bytes.
#include "pg/index/spgist.h"

#include <algorithm>
#include <memory>
#include <new>

#include "core/index/trie.h"
#include "pg/datums.h"
#include "pg/functions/query.h"

extern "C" {
#include "access/spgist.h"
#include "utils/builtins.h"
}

namespace editdist {
namespace {

// The server copies what is left of a value at each level of the trie, so an insert takes memory
// quadratic in its size: 8 MB at this one.
constexpr std::size_t largest_value = std::size_t{256} * 1024;

// The server holds a page's lock while it tests the leaves, and writers wait for it. A distance
// that may take more column steps than this, some tens of microseconds, is left to the recheck.
constexpr Length most_work_under_lock = 16'384;

// What else counts as steps. Set on the names of `bench/run indexes`.
constexpr std::size_t bytes_per_step = 16;
constexpr std::uint64_t steps_per_scan = 100;
constexpr std::uint64_t steps_per_row = 20;

std::uint64_t steps_taken = 0;

// One allocation, which the server frees: this, a walk for each pattern, and the path.
class TriePlace {
 public:
  static TriePlace* root(std::span<const TriePattern> patterns) {
    TriePlace* place = allocate(CurrentMemoryContext, patterns, 0);
    std::uninitialized_fill_n(place->walks().data(), patterns.size(), TrieWalk());
    return place;
  }

  // The place after some more bytes, or null if nothing there meets the conditions.
  TriePlace* below(Bytes bytes, MemoryContext context) {
    steps_taken += 1 + bytes.size() / bytes_per_step;
    // Most ways fail the first condition, and need no memory.
    TrieWalk first;
    if (!walks().empty() && !(first = walks()[0]).advance(patterns_[0], bytes)) return nullptr;

    TriePlace* place = allocate(context, patterns_, size_ + bytes.size());
    for (std::size_t i = 0; i < walks().size(); ++i) {
      TrieWalk* walk = new (&place->walks()[i]) TrieWalk(i == 0 ? first : walks()[i]);
      if (i > 0 && !walk->advance(patterns_[i], bytes)) {
        pfree(place);
        return nullptr;
      }
    }
    std::ranges::copy(bytes, std::ranges::copy(path(), place->path().data()).out);
    return place;
  }

  std::span<const TriePattern> patterns() const { return patterns_; }
  std::span<TrieWalk> walks() { return {reinterpret_cast<TrieWalk*>(this + 1), patterns_.size()}; }
  std::span<std::uint8_t> path() {
    return {reinterpret_cast<std::uint8_t*>(walks().data() + walks().size()), size_};
  }

 private:
  TriePlace(std::span<const TriePattern> patterns, std::size_t size)
      : patterns_(patterns), size_(size) {}

  static TriePlace* allocate(MemoryContext context, std::span<const TriePattern> patterns,
                             std::size_t size) {
    const std::size_t bytes = sizeof(TriePlace) + patterns.size() * sizeof(TrieWalk) + size;
    return new (MemoryContextAlloc(context, bytes)) TriePlace(patterns, size);
  }

  std::span<const TriePattern> patterns_;
  std::size_t size_;
};

// Prepares the conditions, which last for the scan.
TriePlace* start_scan(const spgInnerConsistentIn* in) {
  // The planner is told that the index cannot sort.
  if (in->norderbys > 0) elog(ERROR, "unexpected ordered scan of spgist_editdist_ops");
  MemoryContext previous = MemoryContextSwitchTo(in->traversalMemoryContext);
  const Encoding& encoding = server_encoding();
  const std::span<TriePattern> patterns = allocate_array<TriePattern>(in->nkeys);
  for (int i = 0; i < in->nkeys; ++i) {
    const ThresholdQuery query = read_query(in->scankeys[i].sk_argument);
    run_core([&] { new (&patterns[i]) TriePattern(query, encoding); });
    steps_taken += steps_per_scan + query.pattern.size() / bytes_per_step;
  }
  MemoryContextSwitchTo(previous);
  return TriePlace::root(patterns);
}

// Returns false if the value does not match. If that would take long to tell, asks for a recheck.
bool may_match(Bytes value, const ThresholdQuery& query, Comparer& comparer,
               spgLeafConsistentOut* out) {
  const Length band = std::min({query.bound, std::ssize(value), std::ssize(query.pattern)});
  const Length work = (std::ssize(value) + std::ssize(query.pattern)) * (1 + band / word_bits);
  steps_taken += 1 + work / bytes_per_step;
  if (work > most_work_under_lock) {
    out->recheck = true;
    return true;
  }
  return run_core([&] {
    return comparer.bounded_distance(query.pattern, value, query.bound, query.metric) <=
           query.bound;
  });
}

bool accept(Bytes value, const spgLeafConsistentIn* in, spgLeafConsistentOut* out) {
  steps_taken += steps_per_row;
  if (in->returnData) out->leafValue = text_datum(value);
  return true;
}

// While the whole index is one page there is no inner node at which to prepare the conditions.
bool test_leaf_of_root(const spgLeafConsistentIn* in, spgLeafConsistentOut* out,
                       Comparer& comparer) {
  if (in->norderbys > 0) elog(ERROR, "unexpected ordered scan of spgist_editdist_ops");
  const Bytes value = TrieHeader::value_of(bytes_of(in->leafDatum));
  for (const ScanKeyData& key : std::span(in->scankeys, in->nkeys)) {
    if (is_toasted(key.sk_argument)) {
      out->recheck = true;
    } else if (!may_match(value, read_query(key.sk_argument), comparer, out)) {
      return false;
    }
  }
  return accept(value, in, out);
}

bool test_leaf(TriePlace* key, const spgLeafConsistentIn* in, spgLeafConsistentOut* out,
               Comparer& comparer) {
  const Bytes value = TrieHeader::value_of(key->path());
  for (std::size_t i = 0; i < key->patterns().size(); ++i) {
    const TriePattern& pattern = key->patterns()[i];
    if (!key->walks()[i].is_exact(pattern) && !may_match(value, pattern.query(), comparer, out)) {
      return false;
    }
  }
  return accept(value, in, out);
}

}  // namespace

std::uint64_t trie_steps() { return steps_taken; }

EDITDIST_FUNCTION(editdist_spgist_compress) {
  const std::size_t size = size_of(PG_GETARG_DATUM(0));
  if (size > largest_value) {
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("value is too long for spgist_editdist_ops"),
            errdetail("The value has %zu bytes, and the limit is %zu.", size, largest_value),
            errhint("Use a GIN index with gin_editdist_ops, which takes values of any length."));
  }
  const Bytes value = bytes_of(PG_GETARG_DATUM(0));
  const TrieHeader header(length_of(value));
  const std::size_t total = VARHDRSZ + header.bytes().size() + value.size();
  auto* key = static_cast<varlena*>(palloc(total));
  SET_VARSIZE(key, total);
  std::ranges::copy(value, std::ranges::copy(header.bytes(), VARDATA(key)).out);
  PG_RETURN_POINTER(key);
}

EDITDIST_FUNCTION(editdist_spgist_choose) {
  // The server's function reads the column's value from `level` on. Show it the rest of the key.
  spgChooseIn in = *pointer_at<spgChooseIn>(fcinfo, 0);
  in.datum = in.leafDatum;
  in.level = 0;
  return DirectFunctionCall2(spg_text_choose, PointerGetDatum(&in), PG_GETARG_DATUM(1));
}

EDITDIST_FUNCTION(editdist_spgist_inner_consistent) {
  const auto* in = pointer_at<spgInnerConsistentIn>(fcinfo, 0);
  auto* out = pointer_at<spgInnerConsistentOut>(fcinfo, 1);
  TriePlace* place =
      in->traversalValue != nullptr ? static_cast<TriePlace*>(in->traversalValue) : start_scan(in);
  if (in->hasPrefix) place = place->below(bytes_of(in->prefixDatum), CurrentMemoryContext);
  if (place == nullptr) PG_RETURN_VOID();

  out->nodeNumbers = allocate_array<int>(in->nNodes).data();
  out->traversalValues = allocate_array<void*>(in->nNodes).data();
  for (int node = 0; node < in->nNodes; ++node) {
    // A negative label adds no byte: the key ends here, or the node only spreads equal keys.
    const int label = DatumGetInt16(in->nodeLabels[node]);
    const auto byte = static_cast<std::uint8_t>(label);
    TriePlace* child = place->below({&byte, label < 0 ? 0U : 1U}, in->traversalMemoryContext);
    if (child == nullptr) continue;
    out->nodeNumbers[out->nNodes] = node;
    out->traversalValues[out->nNodes] = child;
    ++out->nNodes;
  }
  PG_RETURN_VOID();
}

EDITDIST_FUNCTION(editdist_spgist_leaf_consistent) {
  const auto* in = pointer_at<spgLeafConsistentIn>(fcinfo, 0);
  auto* out = pointer_at<spgLeafConsistentOut>(fcinfo, 1);
  auto& comparer = site_of<Comparer>(fcinfo);
  if (in->traversalValue == nullptr) PG_RETURN_BOOL(test_leaf_of_root(in, out, comparer));

  TriePlace* key = static_cast<TriePlace*>(in->traversalValue)
                       ->below(bytes_of(in->leafDatum), CurrentMemoryContext);
  if (key == nullptr) PG_RETURN_BOOL(false);
  const bool passes = test_leaf(key, in, out, comparer);
  // The leaves of a page may share a long path, and the server frees nothing until the last.
  pfree(key);
  PG_RETURN_BOOL(passes);
}

}  // namespace editdist
