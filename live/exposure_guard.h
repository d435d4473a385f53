// Under Options::strict, refuses the traffic that a protected failure would cut off.
#pragma once

#include <set>
#include <span>
#include <utility>

#include "model/failures.h"

namespace hitless::live {

class ExposureGuard {
 public:
  ExposureGuard(Network network, Protection protect) : network_(std::move(network)), protect_(protect) {}

  // Throws UnprotectableError. A pair that has passed is remembered, since the check tries every failure.
  void check(std::span<const Demand> demands) {
    network_.demands.clear();
    for (const auto& [source, destination, units] : demands) {
      if (units > 0 && !passed_.contains({source, destination}))
        network_.demands.push_back({source, destination, 1});
    }
    if (network_.demands.empty()) return;
    refuse_exposure(network_, protect_);
    for (const Demand& demand : network_.demands) passed_.emplace(demand.source, demand.destination);
  }

 private:
  Network network_;  // Its demands are those being checked.
  Protection protect_;
  std::set<std::pair<NodeId, NodeId>> passed_;
};

}  // namespace hitless::live
