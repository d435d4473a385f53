// Systematic groups for all of one destination's traffic, in one pass and with no master. It is for wide
// networks: each search looks only near the group that it is building.
//
// The farthest source that is not yet served leads a group. Sources near its parity tree then join one at a
// time, while that costs well under their 1+1. The group is placed as often as its sources allow.
#pragma once

#include "model/budget.h"
#include "pricing/column.h"

namespace hitless::pricing {

// `pairs` has 1+1 for each source, which serves what is left when the budget runs out. Every unit is covered
// exactly once, at no more than the cost of 1+1.
[[nodiscard]] ColumnCounts cover_greedily(const DestinationGraph& graph, const PerRow<ColumnPtr>& pairs,
                                          PerVertex<Units> traffic, int max_signals, Budget& budget);

}  // namespace hitless::pricing
