// From an XorGroup's paths to the streams of the plan file. A stream is a run of one subgroup's arcs along
// which no path joins, starts or parts.
#pragma once

#include <optional>

#include "hitless/plan.h"
#include "pricing/xor/group.h"

namespace hitless::pricing {

// Whether streams can do what the paths say. Paths that part are served by copying their stream, so this
// fails if streams would feed each other in a circle, or if the join rule would lose a signal
// that the paths still deliver.
[[nodiscard]] bool is_realisable(const DestinationGraph& graph, const XorGroup& routed);

// The routes must be realisable.
[[nodiscard]] Group to_group(const DestinationGraph& graph, const XorGroup& routed, Units count);

// The reverse, for a valid group. Its signals are put in order of vertex, and those of one source keep
// their order. Empty if it copies a stream, or wanders where no path of an XorGroup would.
[[nodiscard]] std::optional<XorGroup> to_xor_group(const DestinationGraph& graph, const Group& group);

}  // namespace hitless::pricing
