// Answers for tiny networks by trying everything, with none of the product's algorithms.
#pragma once

#include <map>
#include <vector>

#include "model/network.h"

namespace hitless::test {

using Multiset = std::vector<NodeId>;  // In increasing order.
using GroupCosts = std::map<Multiset, double>;

// The cheapest systematic group to node 0 for every multiset of its sources that has one, of at most `most`
// signals. Tries all four uses of every span.
GroupCosts every_systematic_group(const Network& network, int most);

// The cheapest way to carry the network's traffic in these groups: with whole counts, and with any.
double integer_optimum(const Network& network, const GroupCosts& groups);
double lp_optimum(const Network& network, const GroupCosts& groups);

}  // namespace hitless::test
