// The server's radix trie of text, over the keys of core/index/trie.h.
//
// The server's own functions build the trie. A search carries down it, as its traversal value,
// the bytes of the path and the state of each condition and ordering after those bytes.
#include "pg/index/spgist.h"

#include <algorithm>
#include <memory>
#include <new>

#include "core/index/trie.h"
#include "pg/datums.h"
#include "pg/functions/query.h"
#include "pg/index/page_lock.h"

extern "C" {
#include "access/spgist.h"
#include "utils/builtins.h"
}

namespace editdist {
namespace {

// The server copies what is left of a value at each level of the trie, so an insert takes memory
// quadratic in its size: 8 MB at this one.
constexpr std::size_t largest_value = std::size_t{256} * 1024;

// The conditions of a scan, then its orderings.
struct TrieScan {
  std::span<TriePattern> patterns;
  std::size_t conditions;
  Comparer* comparer;
};

// For spgInnerConsistentIn and spgLeafConsistentIn.
template <class Input>
const TrieScan* prepare_scan(const Input* in, MemoryContext context) {
  MemoryContext previous = MemoryContextSwitchTo(context);
  const Encoding& encoding = server_encoding();
  const std::span<TriePattern> patterns = allocate_array<TriePattern>(in->nkeys + in->norderbys);
  for (int i = 0; i < std::ssize(patterns); ++i) {
    const ThresholdQuery query =
        i < in->nkeys ? read_query(in->scankeys[i].sk_argument)
                      : ThresholdQuery{bytes_of(in->orderbys[i - in->nkeys].sk_argument), unbounded,
                                       Metric::levenshtein};
    run_core([&] {
      new (&patterns[i]) TriePattern(query.pattern, query.bound, query.metric, encoding);
    });
  }
  const auto* scan =
      make_in<TrieScan>(context, TrieScan{patterns, static_cast<std::size_t>(in->nkeys),
                                          make_in<Comparer>(context, encoding)});
  MemoryContextSwitchTo(previous);
  return scan;
}

// One allocation, which the server frees: this, a walk for each pattern, and the path.
class TriePlace {
 public:
  static TriePlace* root(const TrieScan* scan) {
    TriePlace* place = allocate(CurrentMemoryContext, scan, 0);
    std::uninitialized_fill_n(place->walks().data(), scan->patterns.size(), TrieWalk());
    return place;
  }

  // The place after some more bytes, or null if nothing there meets the conditions.
  TriePlace* below(Bytes bytes, MemoryContext context) {
    // Most ways fail the first condition, and need no memory.
    TrieWalk first;
    if (!walks().empty() && !(first = walks()[0]).advance(scan_->patterns[0], bytes)) {
      return nullptr;
    }

    TriePlace* place = allocate(context, scan_, size_ + bytes.size());
    for (std::size_t i = 0; i < walks().size(); ++i) {
      TrieWalk* walk = new (&place->walks()[i]) TrieWalk(i == 0 ? first : walks()[i]);
      if (i > 0 && !walk->advance(scan_->patterns[i], bytes)) {
        pfree(place);
        return nullptr;
      }
    }
    std::ranges::copy(bytes, std::ranges::copy(path(), place->path().data()).out);
    return place;
  }

  const TrieScan& scan() const { return *scan_; }
  std::span<TrieWalk> walks() {
    return {reinterpret_cast<TrieWalk*>(this + 1), scan_->patterns.size()};
  }
  std::span<std::uint8_t> path() {
    return {reinterpret_cast<std::uint8_t*>(walks().data() + walks().size()), size_};
  }

  // At the end of a key: the indexed string, and its distance up to the bound of a pattern.
  Bytes value() { return path().subspan(TrieHeader::size_of(path()[0])); }
  Length distance(std::size_t i) {
    const TriePattern& pattern = scan_->patterns[i];
    if (walks()[i].is_exact(pattern)) return walks()[i].least_distance();
    return run_core([&] {
      return scan_->comparer->bounded_distance(pattern.text(), value(), pattern.bound(),
                                               pattern.metric());
    });
  }

 private:
  TriePlace(const TrieScan* scan, std::size_t size) : scan_(scan), size_(size) {}

  static TriePlace* allocate(MemoryContext context, const TrieScan* scan, std::size_t size) {
    const std::size_t bytes = sizeof(TriePlace) + scan->patterns.size() * sizeof(TrieWalk) + size;
    return new (MemoryContextAlloc(context, bytes)) TriePlace(scan, size);
  }

  const TrieScan* scan_;
  std::size_t size_;
};

// What is prepared at the root lasts for the scan if `context` does.
template <class Input>
TriePlace* current_place(const Input* in, MemoryContext context) {
  if (in->traversalValue != nullptr) return static_cast<TriePlace*>(in->traversalValue);
  return TriePlace::root(prepare_scan(in, context));
}

// `distance(i)` for each ordering, or null if there is none.
template <class Distance>
double* ordering_distances(const TrieScan& scan, Distance distance) {
  if (scan.patterns.size() == scan.conditions) return nullptr;
  const std::span<double> distances =
      allocate_array<double>(scan.patterns.size() - scan.conditions);
  for (std::size_t i = 0; i < distances.size(); ++i) {
    distances[i] = static_cast<double>(distance(scan.conditions + i));
  }
  return distances.data();
}

bool test_leaf(const spgLeafConsistentIn* in, spgLeafConsistentOut* out) {
  // A leaf has no place only while the whole index is one page.
  TriePlace* key =
      current_place(in, CurrentMemoryContext)->below(bytes_of(in->leafDatum), CurrentMemoryContext);
  if (key == nullptr) return false;

  const TrieScan& scan = key->scan();
  for (std::size_t i = 0; i < scan.conditions; ++i) {
    if (key->distance(i) > scan.patterns[i].bound()) return false;
  }
  out->distances = ordering_distances(scan, [&](std::size_t i) { return key->distance(i); });
  if (in->returnData) out->leafValue = text_datum(key->value());
  return true;
}

}  // namespace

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
  TriePlace* place = current_place(in, in->traversalMemoryContext);
  if (in->hasPrefix) place = place->below(bytes_of(in->prefixDatum), CurrentMemoryContext);
  if (place == nullptr) PG_RETURN_VOID();

  out->nodeNumbers = allocate_array<int>(in->nNodes).data();
  out->traversalValues = allocate_array<void*>(in->nNodes).data();
  if (in->norderbys > 0) out->distances = allocate_array<double*>(in->nNodes).data();
  for (int node = 0; node < in->nNodes; ++node) {
    // A negative label adds no byte: the key ends here, or the node only spreads equal keys.
    const int label = DatumGetInt16(in->nodeLabels[node]);
    const auto byte = static_cast<std::uint8_t>(label);
    TriePlace* child = place->below({&byte, label < 0 ? 0U : 1U}, in->traversalMemoryContext);
    if (child == nullptr) continue;
    out->nodeNumbers[out->nNodes] = node;
    out->traversalValues[out->nNodes] = child;
    if (in->norderbys > 0) {
      out->distances[out->nNodes] = ordering_distances(
          child->scan(), [&](std::size_t i) { return child->walks()[i].least_distance(); });
    }
    ++out->nNodes;
  }
  PG_RETURN_VOID();
}

// The distance between two long strings can take minutes. It cannot wait for a recheck, after the
// page is released, because only an ordering of a floating-point type may be inexact.
EDITDIST_FUNCTION(editdist_spgist_leaf_consistent) {
  const auto* in = pointer_at<spgLeafConsistentIn>(fcinfo, 0);
  auto* out = pointer_at<spgLeafConsistentOut>(fcinfo, 1);
  PG_RETURN_BOOL(despite_page_lock([&] { return test_leaf(in, out); }));
}

}  // namespace editdist
