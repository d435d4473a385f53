// Fits the groups of coded path protection to capacities and modules, by ruin and recreate. Each step takes
// out groups that cross one span, and a few others, and plans their connections again in the room that is
// left. That span either overflows, or is held to one module less.
#pragma once

#include "engine/master/proximal_solver.h"
#include "engine/schemes/network_parts.h"

namespace hitless::engine {

// Rows that hold each span to its capacity.
[[nodiscard]] SpanRows capacity_rows(const NetworkPart& part);
[[nodiscard]] Outlay outlay_of(const NetworkPart& part, const pricing::ColumnCounts& solution);

// The result overflows no more than the start, and if as much, costs no more. It stops once it fits and costs
// at most `enough`.
[[nodiscard]] pricing::ColumnCounts fit_trees(const NetworkPart& part, const CoveringProblem& problem,
                                              pricing::Pricer& pricer, pricing::ColumnCounts solution,
                                              double enough, Budget& budget);

}  // namespace hitless::engine
