#include "engine/schemes/leg_limits.h"

#include <algorithm>

namespace hitless::engine {

LegLimits leg_limits(const Network& network, const Limits& limits, Protection /*protect*/) {
  LegLimits legs{length_for(limits, limits.max_delay_ms.value_or(pricing::kInfinity))};
  if (!limits.demand_delays) return legs;
  for (const auto& [source, destination, ms] : network.delay_limits) {
    const double longest = std::min(legs.longest(source, destination), length_for(limits, ms));
    legs.shorter[{source, destination}] = longest;
  }
  return legs;
}

}  // namespace hitless::engine
