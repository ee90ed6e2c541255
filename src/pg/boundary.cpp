#include "pg/boundary.h"

#include <stdexcept>

#include "core/host.h"

extern "C" {
#include "miscadmin.h"
#include "utils/memutils.h"
}

namespace editdist {

namespace boundary {

Failure current_failure() noexcept {
  try {
    throw;
  } catch (const ServerError&) {
    return Failure::server_error;
  } catch (const std::bad_alloc&) {
    return Failure::out_of_memory;
  } catch (const std::length_error&) {
    return Failure::out_of_memory;
  } catch (...) {
    return Failure::unexpected;
  }
}

void raise(Failure failure) {
  if (failure == Failure::server_error) PG_RE_THROW();
  if (failure == Failure::out_of_memory) {
    ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"),
            errdetail("Failed on a request of editdist for working memory."));
  }
  elog(ERROR, "unexpected C++ exception in editdist");
}

void call_server(void (*function)(void*), void* argument) {
  volatile bool failed = false;
  PG_TRY();
  function(argument);
  PG_CATCH();
  failed = true;
  PG_END_TRY();
  if (failed) throw ServerError();
}

}  // namespace boundary

namespace host {

Arena* current_arena() noexcept { return reinterpret_cast<Arena*>(CurrentMemoryContext); }

void* allocate(Arena* arena, std::size_t bytes) {
  // With these flags and a valid size, the server reports failure only by returning NULL.
  void* memory = AllocHugeSizeIsValid(bytes)
                     ? MemoryContextAllocExtended(reinterpret_cast<MemoryContext>(arena), bytes,
                                                  MCXT_ALLOC_HUGE | MCXT_ALLOC_NO_OOM)
                     : nullptr;
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void release(void* memory) noexcept { pfree(memory); }

void poll() {
  if (INTERRUPTS_PENDING_CONDITION()) run_server([] { ProcessInterrupts(); });
}

}  // namespace host

}  // namespace editdist
