#include "engine/schemes/leg_limits.h"

#include <algorithm>
#include <string>

#include <fmt/core.h>

#include "model/delay_verifier.h"
#include "model/legs.h"
#include "model/parallel.h"
#include "pricing/delay/delays.h"
#include "pricing/delay/timely_pairs.h"
#include "pricing/pricer.h"

namespace hitless::engine {
namespace {

constexpr std::size_t kLateDemandsNamed = 10;

using LegEnds = std::pair<NodeId, NodeId>;

struct TimedDemand {
  LegEnds ends;
  double limit = 0;
  double on_bridges = 0;
  std::vector<LegEnds> legs;
};

struct LegDelay {
  double enough = pricing::kInfinity;  // No quicker routes need be looked for.
  pricing::LeastDelay least;
};

std::vector<TimedDemand> timed_demands(const Network& network, const BridgeForest& forest,
                                       const LongestRoutes& longest) {
  std::vector<TimedDemand> demands;
  std::set<LegEnds> seen;
  const auto add = [&](const Demand& demand) {
    const LegEnds ends{demand.source, demand.destination};
    const double limit = longest.between(demand.source, demand.destination);
    if (limit == pricing::kInfinity || !seen.insert(ends).second) return;
    const Itinerary way = forest.itinerary(demand);
    TimedDemand& timed = demands.emplace_back(TimedDemand{ends, limit});
    for (const BridgeLoad& load : way.bridges) timed.on_bridges += network.spans[load.span].length;
    for (const Demand& leg : way.legs) timed.legs.emplace_back(leg.source, leg.destination);
  };
  for (const Demand& demand : network.demands) {
    if (demand.units > 0) add(demand);
  }
  // A leg is also held to the limit of a demand between its ends that has no traffic.
  if (longest.shorter.empty()) return demands;
  for (const Demand& leg : split_at_bridges(network).demands) {
    if (longest.shorter.contains({leg.source, leg.destination})) add(leg);
  }
  return demands;
}

std::map<LegEnds, LegDelay> leg_delays(const Network& network, const BridgeForest& forest,
                                       const std::vector<TimedDemand>& demands, Protection protect,
                                       bool any_routes) {
  std::map<LegEnds, LegDelay> delays;
  for (const TimedDemand& demand : demands) {
    for (const LegEnds& leg : demand.legs) {
      double& enough = delays[leg].enough;
      enough = demand.legs.size() > 1 ? 0 : std::min(enough, demand.limit - demand.on_bridges);
    }
  }
  IdVector<NodeId, std::vector<std::pair<NodeId, LegDelay*>>> sources(network.nodes.size());
  for (auto& [ends, delay] : delays) sources[ends.second].emplace_back(ends.first, &delay);
  const pricing::Incidence incidence = pricing::protectable_spans(network, forest.is_bridge());
  const std::vector<Failure> listed = list_failures(network, protect);
  for_each_index(static_cast<std::size_t>(sources.size()), 1, [&](std::size_t i) {
    const auto destination = static_cast<NodeId>(i);
    if (sources[destination].empty()) return;
    const pricing::DestinationGraph graph(network, incidence, destination);
    const pricing::Failures failures(graph, listed, protect.pairs);
    const pricing::TimelyPairs pairs(graph, failures, any_routes || protect.beyond_spans());
    for (const auto& [source, delay] : sources[destination])
      delay->least = pairs.least_delay(graph.vertex(source), delay->enough);
  });
  return delays;
}

}  // namespace

DelayError delay_error(const Network& network, std::vector<LateDemand> late) {
  std::stable_sort(late.begin(), late.end(), [](const LateDemand& a, const LateDemand& b) {
    return a.best_ms - a.limit_ms > b.best_ms - b.limit_ms;
  });
  std::string message =
      late.size() == 1
          ? std::string("1 demand is over its delay limit on its quickest protected routes:")
          : fmt::format("{} demands are over their delay limits on their quickest protected routes:",
                        late.size());
  for (std::size_t i = 0; i < std::min(late.size(), kLateDemandsNamed); ++i) {
    const LateDemand& demand = late[i];
    message += fmt::format("\n  \"{}\" to \"{}\": the limit is {:g} ms, and the best {} {:g} ms{}",
                           network.name_of(demand.source), network.name_of(demand.destination),
                           demand.limit_ms, demand.is_proved ? "is" : "found is", demand.best_ms,
                           demand.is_proved ? "" : " (not proved)");
  }
  if (late.size() > kLateDemandsNamed)
    message += fmt::format("\n  and {} more", late.size() - kLateDemandsNamed);
  return {message, std::move(late)};
}

LegLimits leg_limits(const Network& network, const Limits& limits, Protection protect, bool any_routes) {
  if (!limits.has_delays()) return {};
  const LongestRoutes longest(network, limits);
  const BridgeForest forest(network);
  const std::vector<TimedDemand> demands = timed_demands(network, forest, longest);
  const std::map<LegEnds, LegDelay> delays = leg_delays(network, forest, demands, protect, any_routes);
  LegLimits legs{longest.by_default, longest.shorter};
  std::vector<LateDemand> late;
  const double per_ms = length_for(limits, 1);
  for (const TimedDemand& demand : demands) {
    pricing::LeastDelay sum;
    for (const LegEnds& leg : demand.legs) {
      sum.found += delays.at(leg).least.found;
      sum.bound += delays.at(leg).least.bound;
    }
    if (!pricing::is_in_time(sum.found + demand.on_bridges, demand.limit)) {
      late.push_back({demand.ends.first, demand.ends.second, demand.limit / per_ms,
                      (sum.found + demand.on_bridges) / per_ms,
                      !pricing::is_in_time(sum.bound + demand.on_bridges, demand.limit)});
      continue;
    }
    const double slack = std::max(0.0, demand.limit - demand.on_bridges - sum.found);
    for (const LegEnds& leg : demand.legs) {
      const double best = delays.at(leg).least.found;
      const double share = sum.found > 0 ? best / sum.found : 1 / static_cast<double>(demand.legs.size());
      if (best + share * slack >= legs.longest(leg.first, leg.second) * (1 - pricing::kSameCost)) continue;
      legs.shorter[leg] = best + share * slack;
      if (demand.legs.size() > 1) {
        legs.shared.insert(leg);
      } else {
        legs.shared.erase(leg);
      }
    }
  }
  if (!late.empty()) throw delay_error(network, std::move(late));
  return legs;
}

}  // namespace hitless::engine
