// The systematic code: each signal has an uncoded primary, and one parity tree carries the XOR of them all.
// No two of these share a span.
#pragma once

#include <span>
#include <vector>

#include "pricing/xor/group.h"

namespace hitless::pricing {

inline constexpr int kParity = 0;  // Its subgroup. The primary of signal i is subgroup i + 1.

// Builds a group. `primaries` is a flow from the sources, as Flow::arcs() gives it. The `parity` edges must
// connect them to the destination, and any beyond a tree are left out. If `trunk` is not the destination, the
// flow has one more path, from that vertex, which is the last stretch of the parity tree.
[[nodiscard]] XorGroup systematic_group(const DestinationGraph& graph, const Sources& sources,
                                        PerEdge<Arc> primaries, std::span<const Edge> parity,
                                        Vertex trunk = kDestination);

}  // namespace hitless::pricing
