// Exact pricing of coded path protection, for small graphs. It lists the routes that could pay, visits every
// subtree of the graph, and packs into each the routes that avoid it and end on it, by branch-and-bound. The
// bound is a greedy solution of the packing's dual.
#pragma once

#include "pricing/pricer.h"
#include "pricing/two_way/tree_group.h"

namespace hitless::pricing {

// Of one search. kUnlimited if the graph is beyond it.
[[nodiscard]] Work estimate_tree_search(const DestinationGraph& graph);

// As Pricer::price(), and with a listing, as Pricer::enumerate(). An edge's price is for both directions.
[[nodiscard]] Answer search_trees(const TwoWayGraph& network, const PerEdge<double>& prices,
                                  const Query& query, const Listing* listing, Budget& budget);

}  // namespace hitless::pricing
