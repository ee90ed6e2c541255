#include "pg/index/gin_pending.h"

#include <cmath>

extern "C" {
#include "access/genam.h"
#include "access/ginblock.h"
#include "access/itup.h"
#include "catalog/pg_am.h"
#include "optimizer/optimizer.h"
#include "storage/bufmgr.h"
}

namespace editdist {
namespace {

constexpr double keys_per_page =
    static_cast<double>(BLCKSZ) / (sizeof(ItemIdData) + sizeof(IndexTupleData) + sizeof(int64));

// ginGetStats() leaves out the number of rows.
GinMetaPageData read_metapage(Oid index) {
  Relation relation = index_open(index, NoLock);
  const Buffer buffer = ReadBuffer(relation, GIN_METAPAGE_BLKNO);
  LockBuffer(buffer, BUFFER_LOCK_SHARE);
  const GinMetaPageData data = *GinPageGetMeta(BufferGetPage(buffer));
  UnlockReleaseBuffer(buffer);
  index_close(relation, NoLock);
  return data;
}

}  // namespace

Cost pending_list_cost(const IndexOptInfo* index) {
  if (index->relam != GIN_AM_OID || index->hypothetical) return 0;
  const GinMetaPageData data = read_metapage(index->indexoid);
  if (data.nPendingHeapTuples <= 0) return 0;
  const double keys = data.nPendingPages * keys_per_page;
  const auto rows = static_cast<double>(data.nPendingHeapTuples);
  // A binary search, and then a test of the key at which it ends.
  return rows * (std::log2(keys / rows + 1) + 1) * cpu_operator_cost;
}

}  // namespace editdist
