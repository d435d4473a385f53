// The "diversity coding tree" method, kept to be compared with: one MIP for a destination, which assigns each
// unit of traffic to a systematic group and routes every group. Its size grows as the square of the units.
//
// Unit g may lead a group, which later units join. A group has binary arcs for its primaries and for its
// parity tree, and a carrier flow on the tree that keeps it joined to the destination.
#pragma once

#include <cstddef>
#include <string>

#include "engine/schemes/destination_problem.h"
#include "lp/problem.h"

namespace hitless::engine {

// Throws InputError, with the size, if the destination's MIP would be too large to build.
void check_single_block(const DestinationProblem& destination, const std::string& name);

[[nodiscard]] SolveResult solve_single_block(const DestinationProblem& destination, SolveState start,
                                             const SolveLimits& limits, const Interruption& interruption);

// The single-block MIP of every destination, as one problem whose optimum is the plan's cost.
// Throws InputError.
[[nodiscard]] lp::Problem single_block_model(const Network& network, std::optional<int> max_group);

}  // namespace hitless::engine
