// The capacities and delay limits that a network holds, whether or not a plan heeds them.
#pragma once

#include <algorithm>

#include "hitless/limits.h"

namespace hitless {

[[nodiscard]] inline bool has_capacities(const Network& network) {
  return std::ranges::any_of(network.span_details,
                             [](const SpanDetails& details) { return details.capacity.has_value(); });
}

// Throws InputError if the limits ask for some that it lacks.
inline void check_network_has(const Network& network, const Limits& limits) {
  if (limits.capacity && !has_capacities(network))
    throw InputError("`Limits::capacity` is asked for, but no span has a capacity");
  if (limits.demand_delays && network.delay_limits.empty())
    throw InputError("`Limits::demand_delays` is asked for, but no demand has a delay limit");
}

}  // namespace hitless
