// What a plan puts on each link, and what that costs. Spans and routes must be valid.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "hitless/plan.h"

namespace hitless {

// For each span, the units from its end a, and from its end b.
using LinkLoads = IdVector<SpanId, std::array<double, 2>>;

[[nodiscard]] LinkLoads link_loads(const Plan& plan);
[[nodiscard]] LinkLoads bridge_loads(const Network& network, const std::vector<BridgeLoad>& bridges);
// Units times price, over all links.
[[nodiscard]] double cost_of(const Network& network, const LinkLoads& loads);

// What one copy of a group uses, in order. Each entry is one unit, so a link may repeat.
[[nodiscard]] std::vector<Link> links_of(const Network& network, const Group& group);
[[nodiscard]] std::vector<Link> links_of(const Network& network, const TreeGroup& group);
// Those of the tree, and then of each route.
[[nodiscard]] std::vector<SpanId> spans_of(const TreeGroup& group);
[[nodiscard]] double cost_of(const Network& network, std::span<const Link> links);
[[nodiscard]] double bridge_cost(const Network& network, const std::vector<BridgeLoad>& loads);

}  // namespace hitless
