// The systematic code: each signal has an uncoded primary, and one parity tree carries the XOR of them all.
// No two of these share a span.
#pragma once

#include <span>
#include <vector>

#include "pricing/xor/group.h"

namespace hitless::pricing {

inline constexpr int kParity = 0;  // Its subgroup. The primary of signal i is subgroup i + 1.

// `primaries` is a flow from the sources, as Flow::arcs() gives it. `parity` must connect them to the
// destination; what it holds beyond a tree is left out. If `trunk` is a vertex, the flow has one more path,
// from there, which belongs to the parity.
[[nodiscard]] XorGroup systematic_group(const DestinationGraph& graph, const Sources& sources,
                                        PerEdge<Arc> primaries, std::span<const Edge> parity,
                                        Vertex trunk = kDestination);

}  // namespace hitless::pricing
