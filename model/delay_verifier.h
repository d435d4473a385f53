// The verifier's part for delay limits. A plan does not say which of a leg's units belong to which demand, so
// a demand that crosses bridges is held to the slowest on each of its legs.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "hitless/plan.h"

namespace hitless {

// The delay limits that apply, as lengths.
class LongestRoutes {
 public:
  // With a destination, it knows only of the routes to there.
  LongestRoutes(const Network& network, const Limits& limits, std::optional<NodeId> destination = {});

  // Infinite if there is no limit.
  [[nodiscard]] double between(NodeId source, NodeId destination) const;

  double by_default;
  std::map<std::pair<NodeId, NodeId>, double> shorter;  // By source and destination.
};

// The group must be well formed.
[[nodiscard]] std::optional<std::string> find_late_signal(const Plan& plan, NodeId destination,
                                                          const Group& group);

// Adds a fault for each leg and each demand that is over its limit. The routes must be sound.
void check_delays(const Plan& plan, std::vector<std::string>& faults);

}  // namespace hitless
