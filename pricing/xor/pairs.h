// 1+1: for each source, its cheapest two span-disjoint paths to the destination.
#pragma once

#include <span>
#include <vector>

#include "pricing/xor/group.h"

namespace hitless::pricing {

// Each is a systematic group of one signal, whose primary is the shorter path.
[[nodiscard]] std::vector<XorGroup> disjoint_pairs(const DestinationGraph& graph,
                                                   std::span<const Vertex> sources);

}  // namespace hitless::pricing
