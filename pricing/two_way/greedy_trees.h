// A first plan for coded path protection on a large network, where column generation takes minutes to give
// every pair a tree. It grows one tree at a time, from the pair with the most units left, and takes as many
// copies as fit. Only pairs with nearly as many units may join, so that most of the traffic is placed early.
#pragma once

#include "pricing/pricer.h"
#include "pricing/two_way/tree_group.h"

namespace hitless::pricing {

// It meets the demand exactly. What is left when the budget ends takes its row's fallback column.
[[nodiscard]] ColumnCounts pack_trees_greedily(const TwoWayGraph& network, const ColumnLimits& limits,
                                               PerRow<Units> demand, const PerRow<ColumnPtr>& fallback,
                                               Budget& budget);

}  // namespace hitless::pricing
