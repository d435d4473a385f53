// The two-step method lists the best group for every multiset of sources, which may be far too many.
#pragma once

#include <span>

#include "engine/destination.h"

namespace hitless::engine {

// Throws InputError, with the count, if there are too many for these options. Null ones are passed over.
void check_two_step(std::span<Destination* const> destinations, const Options& options);

}  // namespace hitless::engine
