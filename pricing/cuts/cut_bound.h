// Lower bounds on the cost of protecting all of one destination's traffic, from the LP of cut_lp.h.
//
// Solve, add violated rows, and repeat: every LP on the way is a bound. Rows are separated at a point between
// the LP's optimum and capacities known to suffice, which gives deeper ones (Ben-Ameur and Neto, 2007).
#pragma once

#include <optional>

#include "model/budget.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

struct CutBound {
  double value = 0;    // A bound, even if the budget ran out.
  bool exact = false;  // Whether it is the LP's optimum.
};

// `loads` are those of a plan for the traffic, and the cheaper it is the sooner the bound rises. Without
// `max_signals` this is the least capacity that carries the traffic whichever span fails, and holds for any
// code. With it, a cut also needs one unit of parity for each group. It stops early on reaching `enough`.
[[nodiscard]] CutBound cut_bound(const DestinationGraph& graph, const PerVertex<Units>& traffic,
                                 const ArcValues& loads, std::optional<int> max_signals, double enough,
                                 Budget& budget);

// For the whole of cut_bound(). A fifth of it gives most of the value.
[[nodiscard]] Work estimate_cut_bound(const DestinationGraph& graph);

// The paper's weaker form: only cuts of at most `max_spans` spans, with both directions counted.
[[nodiscard]] CutBound narrow_cut_bound(const DestinationGraph& graph, const PerVertex<Units>& traffic,
                                        int max_spans, Budget& budget);

}  // namespace hitless::pricing
