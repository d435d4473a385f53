// Admits units at one destination under limits. It weighs free slots, then the known transitions, a new 1+1
// and new grafts on the links that have room, each by what it adds to what is paid.
#pragma once

#include "live/installed_groups.h"
#include "live/limiter.h"

namespace hitless::live {

// Throws CapacityError or DelayError, and leaves the moves that it has made in the journal.
void admit_within(const Limiter& limiter, InstalledGroups& installed, const Demand& leg);

}  // namespace hitless::live
