// A network's traffic, cut into the separate problems of its destinations.
#pragma once

#include <span>
#include <vector>

#include "engine/schemes/leg_limits.h"
#include "hitless/options.h"
#include "model/legs.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::engine {

struct Decomposition {
  // Throws InputError if a demand has no route, and DelayError.
  explicit Decomposition(const Network& network, const Options& options = {})
      : legs(split_at_bridges(network)),
        incidence(pricing::protectable_spans(network, legs.is_bridge)),
        runs(legs.by_destination()),
        delays(leg_limits(network, options.limits, options.protect, takes_any_routes(options))) {}
  Decomposition(const Decomposition&) = delete;
  Decomposition& operator=(const Decomposition&) = delete;

  Legs legs;
  pricing::Incidence incidence;
  std::vector<std::span<const Demand>> runs;  // The legs that end at each destination.
  LegLimits delays;
};

}  // namespace hitless::engine
