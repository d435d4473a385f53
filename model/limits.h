// What a plan pays for its link loads, and whether they fit.
#pragma once

#include <optional>
#include <vector>

#include "hitless/limits.h"
#include "model/loads.h"

namespace hitless {

// In whole units each way, if the limits hold the span to one.
[[nodiscard]] std::optional<Units> capacity_of(const Network& network, const Limits& limits, SpanId span);

// The units that are paid for on a span's two links.
[[nodiscard]] std::array<double, 2> paid_units(const Limits& limits, std::array<double, 2> loads);
[[nodiscard]] double paid_cost(const Network& network, const Limits& limits, const LinkLoads& loads);
[[nodiscard]] inline double paid_cost(const Plan& plan) {
  return paid_cost(plan.network, plan.limits, link_loads(plan));
}
// What the bridges alone cost.
[[nodiscard]] double paid_cost(const Network& network, const Limits& limits,
                               const std::vector<BridgeLoad>& bridges);

// What each span lacks to carry these loads, in order. Empty if they fit.
[[nodiscard]] std::vector<Shortfall::Addition> overloads(const Network& network, const Limits& limits,
                                                         const LinkLoads& loads);

// Names the first few, with their ends.
[[nodiscard]] std::string spans_text(const Network& network, std::span<const SpanId> spans);
// Its message says whether it is proved, and names the spans.
[[nodiscard]] CapacityError capacity_error(const Network& network, Scheme scheme, Shortfall shortfall);

// The length of a route that takes so long.
[[nodiscard]] inline double length_for(const Limits& limits, double ms) {
  return ms * 1000 / limits.us_per_km;
}

}  // namespace hitless
