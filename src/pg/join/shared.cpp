#include "pg/join/shared.h"

#include <utility>

namespace editdist {

void free_blocks(dsa_area* area, dsa_pointer& latest) {
  while (DsaPointerIsValid(latest)) {
    const dsa_pointer before = *static_cast<dsa_pointer*>(dsa_get_address(area, latest));
    dsa_free(area, std::exchange(latest, before));
  }
}

void SharedJoin::reset(dsa_area* area) {
  BarrierInit(&step, 0);
  for (pg_atomic_uint64& next : next_job) pg_atomic_init_u64(&next, 0);
  for (SharedMember& member : members()) {
    for (dsa_pointer& latest : member.blocks) free_blocks(area, latest);
    pg_atomic_init_u64(&member.last_note, 0);
  }
}

}  // namespace editdist
