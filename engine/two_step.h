// The two-step method lists the best group for every multiset of sources, which may be far too many.
#pragma once

#include <span>

#include "engine/options.h"
#include "engine/standing.h"

namespace hitless::engine {

// Throws InputError, with the count, if there are too many for these options.
void check_two_step(std::span<const Instance* const> instances, const Options& options);

}  // namespace hitless::engine
