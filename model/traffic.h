// Ways to make and reshape a traffic matrix.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "hitless/network.h"

namespace hitless {

// Exactly `total` units, shared between the ordered pairs of connected nodes in proportion to the product of
// their weights. A weight is the node's population if any node has one (the least given, where it has none),
// and otherwise drawn from `seed`. The arithmetic is in integers, so every platform gives the same traffic.
[[nodiscard]] std::vector<Demand> gravity_traffic(const Network& network, Units total, std::uint64_t seed);

// One for each pair with traffic, by the end that is named `first` and then by the other.
[[nodiscard]] std::vector<Demand> merged_demands(const std::vector<Demand>& demands,
                                                 NodeId Demand::*first = &Demand::source);

void add_reverse_demands(std::vector<Demand>& demands);
void keep_destinations(std::vector<Demand>& demands, std::span<const NodeId> destinations);

// Whether there are several pairs, and none has traffic both ways.
[[nodiscard]] bool runs_one_way(const std::vector<Demand>& demands);

// By source and destination.
using DelayLimits = std::map<std::pair<NodeId, NodeId>, double>;
[[nodiscard]] DelayLimits least_delay_limits(const std::vector<DelayLimit>& limits);
// Leaves one limit for each pair that has a demand, in the order of the pairs.
void tidy_delay_limits(Network& network);

}  // namespace hitless
