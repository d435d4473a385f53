// The order in which the diagram decides edges. A vertex is open from its first edge to its last, and the
// diagram has a state for each way that the open vertices can stand, so few must be open at once.
// The destination needs no state, and is never open.
#pragma once

#include <vector>

#include "hitless/plan.h"
#include "model/budget.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

struct EdgeOrder {
  std::vector<Edge> edges;
  double states = kInfinity;  // An estimate, for all layers together.
};

// A beam search over orders of the vertices, each bringing its edges to those before it. The beam is as wide
// as `effort` pays for. Empty if every order it tries would need more than `max_states`.
[[nodiscard]] EdgeOrder find_edge_order(const DestinationGraph& graph, Scheme scheme, double max_states,
                                        Work effort, Budget& budget);

}  // namespace hitless::pricing
