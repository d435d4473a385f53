// Shortest paths by length, whatever the prices. It is defined in graph.cpp.
#pragma once

#include <vector>

#include "hitless/network.h"

namespace hitless {

// For each demand. Each must have a path.
[[nodiscard]] std::vector<double> shortest_lengths(const Network& network,
                                                   const std::vector<Demand>& demands);

}  // namespace hitless
