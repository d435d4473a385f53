// A network's traffic, cut into the separate problems of its destinations.
#pragma once

#include <span>
#include <vector>

#include "model/legs.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::engine {

struct Decomposition {
  // Throws InputError if a demand has no route.
  explicit Decomposition(const Network& network)
      : legs(split_at_bridges(network)),
        incidence(pricing::protectable_spans(network, legs.is_bridge)),
        runs(legs.by_destination()) {}
  Decomposition(const Decomposition&) = delete;
  Decomposition& operator=(const Decomposition&) = delete;

  Legs legs;
  pricing::Incidence incidence;
  std::vector<std::span<const Demand>> runs;  // The legs that end at each destination.
};

}  // namespace hitless::engine
