// How long a route each leg may take, so that every demand of a planner meets its delay limit.
//
// A demand's delay is that of its bridges and of the slowest signal on each of its legs, whichever demand
// that signal came for. So what a demand across bridges has to spare is shared between its legs, and binds
// all traffic on them. Delays are lengths here.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <utility>

#include "hitless/planner.h"
#include "model/delay_verifier.h"
#include "model/legs.h"

namespace hitless::live {

class DelayBudget {
 public:
  // All must outlive it.
  DelayBudget(const Network& network, const Limits& limits, const BridgeForest& forest);

  // For all the traffic that is to run. `least` gives the delay to expect of a leg that has no signal yet.
  // Throws DelayError if the routes that run leave some demand late.
  void share(std::span<const Demand> demands, std::span<const Copies> running,
             const std::function<double(const Demand&)>& least);

  // Whether every signal is in time. Free slots count, since a plan does not say which they are.
  [[nodiscard]] bool allows(const Design& design) const;
  [[nodiscard]] double slowest(const Design& design) const;
  // For a leg whose best routes are this slow.
  [[nodiscard]] DelayError error_for(const Demand& leg, double delay) const;

 private:
  using Ends = std::pair<NodeId, NodeId>;

  [[nodiscard]] double longest(Ends leg) const;
  [[nodiscard]] DelayError error(Ends ends, double limit, double delay) const;

  const Network& network_;
  const Limits& limits_;
  const BridgeForest& forest_;
  LongestRoutes longest_;
  std::map<Ends, double> shares_;  // Of the legs of demands that cross bridges.
};

}  // namespace hitless::live
