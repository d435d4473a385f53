// The nonsystematic code: any code tree, with span-disjoint subgroups.
//
// Take some arcs, no two of one span. They hold such a code for a multiset of sources exactly when, for each
// source, there are disjoint paths from all the signals and once more from it. To see why, list the turns
// that a signal or an arc can take on to the next arc, and drop turns while those paths remain. By uncrossing
// the tight cuts, as in Lovasz's (1970) theorem on forests in bipartite graphs, one turn is left for each arc
// and two for each signal. So pricing may choose arcs, and leave the code until the end.
#pragma once

#include <span>

#include "model/budget.h"
#include "pricing/xor/group.h"

namespace hitless::pricing {

// The arcs must hold a code for the sources. It may be a forest, and may leave some arcs out.
[[nodiscard]] XorGroup nonsystematic_group(const DestinationGraph& graph, const Sources& sources,
                                           std::span<const Arc> arcs, Budget& budget);

}  // namespace hitless::pricing
