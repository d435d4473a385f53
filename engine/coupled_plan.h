// Plans a scheme that serves each destination apart, under limits that couple them. Each is first planned
// alone, which gives a bound, a plan to beat and columns to start from.
#pragma once

#include "engine/schedule/solve_context.h"
#include "engine/schemes/decomposition.h"

namespace hitless::engine {

// Throws CapacityError.
[[nodiscard]] Result plan_coupled(const Network& network, const Decomposition& decomposition,
                                  SolveContext& context);

}  // namespace hitless::engine
