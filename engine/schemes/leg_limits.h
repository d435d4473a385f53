// The longest route that each leg may take, under the delay limits.
#pragma once

#include <map>
#include <utility>

#include "model/limits.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::engine {

struct LegLimits {
  double by_default = pricing::kInfinity;               // Also for a pair with no traffic.
  std::map<std::pair<NodeId, NodeId>, double> shorter;  // By source and destination.

  [[nodiscard]] bool any() const { return by_default < pricing::kInfinity || !shorter.empty(); }
  [[nodiscard]] double longest(NodeId source, NodeId destination) const {
    const auto found = shorter.find({source, destination});
    return found == shorter.end() ? by_default : found->second;
  }
};

// Shares each demand's limit between its legs. Throws DelayError if some demand cannot meet its limit.
[[nodiscard]] LegLimits leg_limits(const Network& network, const Limits& limits, Protection protect);

}  // namespace hitless::engine
