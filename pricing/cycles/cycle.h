// A p-cycle: one unit of spare capacity round a simple directed cycle. It protects one unit on every link
// between two of its vertices, other than its own: the reverse of each, and both ways of each straddling
// span.
#pragma once

#include <vector>

#include "model/budget.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

using Cycle = std::vector<Arc>;  // Starting with its lowest arc.

struct CyclePrices {
  ArcValues links;  // What a unit of capacity on the arc costs,
  ArcValues duals;  // and what protecting a unit there earns.
};

[[nodiscard]] double cost_of_cycle(const DestinationGraph& graph, const Cycle& cycle);
[[nodiscard]] std::vector<Arc> protected_arcs(const DestinationGraph& graph, const Cycle& cycle);
[[nodiscard]] Cycle normalised(Cycle cycle);

// The shortest cycle through the arc's reverse.
[[nodiscard]] Cycle shortest_protection(const DestinationGraph& graph, Arc arc);

// Local search: replaces a run of the cycle by a short detour outside it, for as long as that lowers its
// reduced cost.
[[nodiscard]] Cycle improve_cycle(const DestinationGraph& graph, const CyclePrices& prices, Cycle cycle,
                                  Budget& budget);

struct CycleSearch {
  std::vector<Cycle> improving;
  bool complete = false;  // With none improving, this proves that there is none.
};

// Exact pricing, by depth-first search from each cycle's lowest vertex.
[[nodiscard]] CycleSearch search_cycles(const DestinationGraph& graph, const CyclePrices& prices,
                                        Budget& budget);

}  // namespace hitless::pricing
