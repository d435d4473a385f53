// The cheapest systematic group for given sources that survives listed failures, by branch-and-bound.
//
// It survives a failure if at most one connected signal loses its primary, and that one keeps its way into
// the parity. So a failure that two such paths meet is contested, as a span is that two streams share: either
// one primary avoids it, or all of that primary's rivals do.
//
// A node bans edges for each primary, and for each set of signals that the parity may carry. Its bound routes
// the primaries apart, and the parity by Dreyfus and Wagner's recursion over those sets, with a Lagrangian
// multiplier on each set of arcs that only one stream may take. Parity streams may cross at a node without
// joining.
#pragma once

#include "model/budget.h"
#include "pricing/column.h"
#include "pricing/graph/failures.h"

namespace hitless::pricing {

inline constexpr int kMaxContestedSignals = 8;

struct ContestedRouting {
  ColumnPtr column;       // The cheapest found below the cutoff.
  bool complete = false;  // Whether there is provably none cheaper.
};

// For 2 to kMaxContestedSignals signals, and failures without pairs. The parity arrives as one stream, since
// a group with more is several groups.
[[nodiscard]] ContestedRouting route_contested(const DestinationGraph& graph, const Failures& failures,
                                               const Rows& rows, double cutoff, Budget& budget);

// False if there is a group at any cost, or if the budget runs out.
[[nodiscard]] bool proves_no_group(const DestinationGraph& graph, const Failures& failures, const Rows& rows,
                                   Budget& budget);

}  // namespace hitless::pricing
