// The longest route that each leg may take, under the delay limits.
#pragma once

#include <map>
#include <set>
#include <utility>
#include <vector>

#include "hitless/options.h"
#include "model/limits.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::engine {

struct LegLimits {
  double by_default = pricing::kInfinity;               // Also for a pair with no traffic.
  std::map<std::pair<NodeId, NodeId>, double> shorter;  // By source and destination.
  // Those whose limit is a share of a demand's. Another sharing may be cheaper, so no bound may rest on it.
  std::set<std::pair<NodeId, NodeId>> shared;

  [[nodiscard]] bool any() const { return by_default < pricing::kInfinity || !shorter.empty(); }
  [[nodiscard]] double longest(NodeId source, NodeId destination) const {
    const auto found = shorter.find({source, destination});
    return found == shorter.end() ? by_default : found->second;
  }
};

// Whether a signal may take more than two routes even against single spans. The linear code allows that,
// but the stages before it do not.
[[nodiscard]] inline bool takes_any_routes(const Options& options) {
  return options.scheme == Scheme::kLdc && !options.keep_stages && options.schemes.empty();
}

[[nodiscard]] DelayError delay_error(const Network& network, std::vector<LateDemand> late);

// Gives each leg of a demand its least delay, and of the rest a share in proportion. Throws DelayError if
// some demand cannot meet its limit.
[[nodiscard]] LegLimits leg_limits(const Network& network, const Limits& limits, Protection protect,
                                   bool any_routes = false);

}  // namespace hitless::engine
