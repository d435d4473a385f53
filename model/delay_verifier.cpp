#include "model/delay_verifier.h"

#include <algorithm>
#include <limits>
#include <set>

#include <fmt/core.h>

#include "model/delays.h"
#include "model/graph.h"
#include "model/legs.h"
#include "model/limits.h"
#include "model/plan.h"

namespace hitless {
namespace {

// Wide enough for a file that another program wrote with fewer digits.
constexpr double kDelayTolerance = 1e-6;

using SlowestRoutes = std::map<std::pair<NodeId, NodeId>, double>;

std::optional<std::string> lateness(const Plan& plan, const LongestRoutes& longest, NodeId source,
                                    NodeId destination, double delay) {
  const double limit = longest.between(source, destination);
  if (delay <= limit + kDelayTolerance * std::max(1.0, limit)) return std::nullopt;
  const double per_ms = length_for(plan.limits, 1);
  return fmt::format(R"("{}" to "{}" takes {:g} ms, over its delay limit of {:g} ms)",
                     plan.network.name_of(source), plan.network.name_of(destination), delay / per_ms,
                     limit / per_ms);
}

SlowestRoutes slowest_routes(const Plan& plan) {
  SlowestRoutes slowest;
  const auto note = [&](NodeId source, NodeId destination, double delay) {
    double& known = slowest[{source, destination}];
    known = std::max(known, delay);
  };
  for (const DestinationPlan& part : plan.destinations) {
    for (const Group& group : part.groups) {
      const std::vector<double> delays = slowest_lengths(plan.network, group);
      for (std::size_t i = 0; i < delays.size(); ++i) note(group.sources[i], part.node, delays[i]);
    }
  }
  for (const TreeGroup& group : tree_groups(plan)) {
    const std::vector<TreeDelays::End> ends = TreeDelays(plan.network, group).ends;
    for (std::size_t i = 0; i < ends.size(); ++i) note(ends[i ^ 1U].node, ends[i].node, ends[i].waits);
  }
  for (const BackupRoute& route : backup_routes(plan)) {
    note(route.from, nodes_along(plan.network, route.from, route.spans).back(),
         std::max(length_of(plan.network, route.spans), length_of(plan.network, route.backup)));
  }
  return slowest;
}

}  // namespace

LongestRoutes::LongestRoutes(const Network& network, const Limits& limits, std::optional<NodeId> destination)
    : by_default(length_for(limits, limits.max_delay_ms.value_or(std::numeric_limits<double>::infinity()))) {
  if (!limits.demand_delays) return;
  for (const auto& [from, to, ms] : network.delay_limits) {
    if (destination.value_or(to) != to) continue;
    const double longest = std::min(between(from, to), length_for(limits, ms));
    shorter[{from, to}] = longest;
  }
}

double LongestRoutes::between(NodeId source, NodeId destination) const {
  const auto found = shorter.find({source, destination});
  return found == shorter.end() ? by_default : found->second;
}

std::optional<std::string> find_late_signal(const Plan& plan, NodeId destination, const Group& group) {
  if (!plan.limits.has_delays()) return std::nullopt;
  const LongestRoutes longest(plan.network, plan.limits, destination);
  const std::vector<double> delays = slowest_lengths(plan.network, group);
  for (std::size_t i = 0; i < delays.size(); ++i) {
    if (auto fault = lateness(plan, longest, group.sources[i], destination, delays[i])) return fault;
  }
  return std::nullopt;
}

void check_delays(const Plan& plan, std::vector<std::string>& faults) {
  if (!plan.limits.has_delays()) return;
  const LongestRoutes longest(plan.network, plan.limits);
  SlowestRoutes slowest = slowest_routes(plan);
  const auto check = [&](NodeId source, NodeId destination, double delay) {
    if (auto fault = lateness(plan, longest, source, destination, delay)) faults.push_back(std::move(*fault));
  };
  for (const auto& [ends, delay] : slowest) check(ends.first, ends.second, delay);
  if (plan.bridges.empty()) return;
  const BridgeForest forest(plan.network);
  std::set<std::pair<NodeId, NodeId>> seen;
  for (const Demand& demand : plan.network.demands) {
    if (demand.units == 0 || !seen.emplace(demand.source, demand.destination).second) continue;
    const Itinerary way = forest.itinerary(demand);
    if (way.bridges.empty()) continue;
    double delay = 0;
    for (const BridgeLoad& load : way.bridges) delay += plan.network.spans[load.span].length;
    for (const Demand& leg : way.legs) delay += slowest[{leg.source, leg.destination}];
    check(demand.source, demand.destination, delay);
  }
}

}  // namespace hitless
