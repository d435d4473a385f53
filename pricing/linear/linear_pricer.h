// The pricer of linear diversity coding. A group is any whole point of the cut cone, so pricing is an LP over
// the cone, and the cut bound certifies the master with no exact pricing.
//
// The cut bound's duals are the best that any master could have, so the master's are smoothed towards them
// (Wentges, 1997). With the traffic free and summing to 1, the LP's optimum is an extreme ray of the cone.
// Most rays become whole when multiplied by a small number, and are then a group that nothing smaller could
// replace. The others are rounded by diving.
#pragma once

#include <memory>
#include <span>

#include "pricing/graph/failures.h"
#include "pricing/pricer.h"

namespace hitless::pricing {

struct LinearSettings {
  int max_signals = 0;
  bool bound_heeds_cap = false;  // If not, the bound holds for groups of any size.
  double gap = 0;                // Once the master is well within this of the bound, no ray is rounded.
  bool exact = false;            // Whether to search to the end for a group that covers a remainder.
};

// For the cut bound and column generation together.
[[nodiscard]] Work estimate_linear_pricing(const DestinationGraph& graph, const Failures& failures);

// The graph and the failures must outlive it, and its columns.
[[nodiscard]] std::unique_ptr<Pricer> make_linear_pricer(const DestinationGraph& graph,
                                                         const Failures& failures,
                                                         std::span<const Vertex> sources,
                                                         const LinearSettings& settings);

}  // namespace hitless::pricing
