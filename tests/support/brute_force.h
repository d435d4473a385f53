// Answers for tiny networks by trying everything, with none of the product's algorithms.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "hitless/plan.h"

namespace hitless::test {

using Multiset = std::vector<NodeId>;  // In increasing order.
using GroupCosts = std::map<Multiset, double>;

// The cheapest systematic group to node 0 for every multiset of its sources that has one, of at most `most`
// signals. Tries all four uses of every span.
GroupCosts every_systematic_group(const Network& network, int most);

// The same under the nonsystematic or the coherent scheme. Tries every code tree, and every simple path for
// each signal in each subgroup. Whether two paths may share a span is settled by rank.
GroupCosts every_coded_group(const Network& network, Scheme scheme, int most);

using Code = std::vector<std::array<int, 2>>;  // For each signal, its two subgroups.
using CodePath = std::pair<int, int>;          // A signal, and one of its subgroups.

// Whether the subgroups' XORs have full rank over GF(2) without these paths.
bool decodable(const Code& code, const std::vector<CodePath>& lost);

// The cut bound at node 0, as an LP with a row for every set of nodes and every span that leaves it.
// With `max_cut`, the paper's form.
double cut_bound_over_all_sets(const Network& network, std::optional<int> max_cut);

// The cheapest way to carry the network's traffic in these groups: with whole counts, and with any.
double integer_optimum(const Network& network, const GroupCosts& groups);
double lp_optimum(const Network& network, const GroupCosts& groups);

}  // namespace hitless::test
