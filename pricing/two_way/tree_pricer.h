// The pricer of coded path protection: a local search from each group that the master uses, and an exact
// search where the graph is small.
#pragma once

#include <memory>

#include "pricing/pricer.h"
#include "pricing/two_way/tree_group.h"

namespace hitless::pricing {

// The master must hold 1+1 for each pair, and a proof needs those to be proved the cheapest. The network must
// outlive the pricer.
// Its first proposal is the `known` columns, if there are any.
[[nodiscard]] std::unique_ptr<Pricer> make_tree_pricer(const TwoWayGraph& network, int max_connections,
                                                       bool are_pairs_proved,
                                                       std::vector<ColumnPtr> known = {});

}  // namespace hitless::pricing
