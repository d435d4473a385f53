// A p-cycle: one unit of spare capacity round a simple directed cycle. It protects one unit on every link
// between two of its vertices, other than its own:
// the reverse of each, and both ways of each straddling span.
#pragma once

#include <vector>

#include "model/budget.h"
#include "pricing/basin.h"

namespace hitless::pricing {

using Cycle = std::vector<Arc>;  // Starting with its lowest arc.
using ArcDuals = IdVector<Arc, double>;

[[nodiscard]] double cost_of_cycle(const Basin& basin, const Cycle& cycle);
[[nodiscard]] std::vector<Arc> protected_arcs(const Basin& basin, const Cycle& cycle);
[[nodiscard]] Cycle normalised(Cycle cycle);

// The shortest cycle through the arc's reverse.
[[nodiscard]] Cycle shortest_protection(const Basin& basin, Arc arc);

// The heuristic: swaps a run of the cycle for a short way round outside it,
// for as long as that lowers its reduced cost.
[[nodiscard]] Cycle improve_cycle(const Basin& basin, const ArcDuals& duals, Cycle cycle, Budget& budget);

struct CycleSearch {
  std::vector<Cycle> improving;
  bool complete = false;  // With none improving, this proves that there is none.
};

// Exact pricing, by depth-first search from each cycle's lowest vertex.
[[nodiscard]] CycleSearch search_cycles(const Basin& basin, const ArcDuals& duals, Budget& budget);

}  // namespace hitless::pricing
