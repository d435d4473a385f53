// The two-step method lists the best group for every multiset of sources, which may be far too many.
#pragma once

#include <cstddef>
#include <span>

#include "engine/schemes/destination_problem.h"

namespace hitless::engine {

// Throws InputError, with the count, if there are too many for these options and `max_memory` bytes.
void check_two_step(std::span<const DestinationProblem* const> problems, const Options& options,
                    std::size_t max_memory);

}  // namespace hitless::engine
