// Exact pricing for narrow networks and high degrees. A backward pass over the diagram gives every state the
// least reduced cost of completing it. A forward pass then follows only what can end below a threshold,
// keeping the cheapest way to each pair of a state and a multiset of sources. The work follows the size of
// the diagram, whatever the destination's degree.
#pragma once

#include <cstddef>
#include <memory>

#include "pricing/xor/diagram/diagram.h"
#include "pricing/xor/exact_pricer.h"

namespace hitless::pricing {

// The forward pass may use `memory` bytes. A query must keep the diagram's cap on signals.
[[nodiscard]] std::unique_ptr<ExactXorPricer> make_diagram_pricer(const DestinationGraph& graph,
                                                                  Diagram diagram, std::size_t memory);

}  // namespace hitless::pricing
