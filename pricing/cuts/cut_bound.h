// The paper's weaker form of the cut bound, from the LP of cut_lp.h, and a forecast for the full one
// (cone_lp.h).
#pragma once

#include "model/budget.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

struct CutBound {
  double value = 0;    // A bound, even if the budget ran out.
  bool exact = false;  // Whether it is the LP's optimum.
};

// For the whole of ConeLp::bound_traffic(). A fifth of it gives most of the value.
[[nodiscard]] Work estimate_cut_bound(const DestinationGraph& graph);

// Only cuts of at most `max_spans` spans, with both directions counted.
[[nodiscard]] CutBound narrow_cut_bound(const DestinationGraph& graph, const PerVertex<Units>& traffic,
                                        int max_spans, Budget& budget);

}  // namespace hitless::pricing
