// The cheapest systematic group for one multiset of sources, by branch-and-bound on the relaxation.
// A branch gives an edge of the relaxed tree to the parity, or denies it. Once the whole tree has been given,
// the best primaries around it settle the branch, so the search ends whatever the multipliers are.
#pragma once

#include "pricing/xor/search/multiset_solver.h"
#include "pricing/xor/search/systematic_relaxation.h"

namespace hitless::pricing {

// For the relaxation's prefix and `last`, which are already known to cost at least `known_bound`. Starts from
// the relaxation's evaluation, and leaves it in need of a new one.
[[nodiscard]] Routing cheapest_group(const DestinationGraph& graph, SystematicRelaxation& relaxation,
                                     Vertex last, double known_bound, double cutoff, Budget& budget);

}  // namespace hitless::pricing
