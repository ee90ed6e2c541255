// Lets a scan be cancelled while the server holds an index page for it.
//
// The share lock on a page holds off interrupts, and the server keeps one for as long as it reads a
// range of GIN keys or the pending list. A scan changes nothing, so a cancel is as safe there as
// any error of a support function: the abort releases the lock. Not for the support functions that
// an insert calls.
#pragma once

#include "pg/server.h"

extern "C" {
#include "miscadmin.h"
}

namespace editdist {

// Acts on interrupts, unless more than the page holds them off.
inline void poll_despite_page_lock() {
  if (!INTERRUPTS_PENDING_CONDITION()) return;
  const bool only_page_is_locked = InterruptHoldoffCount == 1;
  if (only_page_is_locked) RESUME_INTERRUPTS();
  CHECK_FOR_INTERRUPTS();
  if (only_page_is_locked) HOLD_INTERRUPTS();
}

}  // namespace editdist
