// Exact pricing for narrow networks and high degrees. A backward pass over the diagram gives every state the
// least reduced cost of completing it. A forward pass then follows only what can end below a threshold,
// keeping the cheapest way to each pair of a state and a multiset of sources. The work follows the size of
// the diagram, whatever the destination's degree.
#pragma once

#include <cstddef>
#include <memory>

#include "pricing/diagram/diagram.h"
#include "pricing/pricer.h"

namespace hitless::pricing {

// The forward pass may use `memory` bytes. A query must keep the diagram's cap on signals.
[[nodiscard]] std::unique_ptr<ExactPricer> make_diagram_pricer(const Basin& basin, Diagram diagram,
                                                               std::size_t memory);

}  // namespace hitless::pricing
