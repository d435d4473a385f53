#include "pricing/delay/timely_routes.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "pricing/delay/delays.h"
#include "pricing/graph/paths.h"

namespace hitless::pricing {
namespace {

constexpr Work kTimedLabelWork = 60;

struct TimedLabel {
  Vertex at{};
  Arc arc = kNoArc;
  int parent = 0;
  double cost = 0;
  double delay = 0;
};

TimedRoute route_to(const std::vector<TimedLabel>& labels, int last) {
  TimedRoute route{{}, labels[last].cost, labels[last].delay};
  for (int i = last; i > 0; i = labels[i].parent) route.arcs.push_back(labels[i].arc);
  std::reverse(route.arcs.begin(), route.arcs.end());
  return route;
}

}  // namespace

ArcValues arc_delays(const DestinationGraph& graph) {
  ArcValues values;
  for (const Arc arc : graph.arcs()) values.add(graph.delay(arc));
  return values;
}

PerVertex<double> distances_at(const DestinationGraph& graph, const ArcValues& costs) {
  Paths paths;
  paths.clear(graph);
  paths.distance[kDestination] = 0;
  Budget unlimited;
  paths.spread(graph, costs, unlimited);
  return std::move(paths.distance);
}

TimelyRoutes::TimelyRoutes(const DestinationGraph& graph, ArcValues costs)
    : graph_(graph),
      costs_(std::move(costs)),
      least_cost_(distances_at(graph, costs_)),
      least_delay_(distances_at(graph, arc_delays(graph))) {}

// A vertex's labels come in order of cost, so each must be quicker than the last. With no limit, one will do.
std::optional<TimedRoute> TimelyRoutes::cheapest(Vertex source, double limit, const PerEdge<int>& bans,
                                                 Budget& budget) const {
  std::vector<TimedLabel> labels{{source}};
  PerVertex<double> settled(graph_.vertex_count(), kInfinity);
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> open;
  budget.spend(graph_.vertex_count());
  for (open.emplace(0, 0); !open.empty();) {
    const int number = open.top().second;
    open.pop();
    budget.spend(kTimedLabelWork);
    const TimedLabel label = labels[number];
    if (label.at == kDestination) return route_to(labels, number);
    if (label.delay >= settled[label.at]) continue;
    settled[label.at] = limit < kInfinity ? label.delay : 0;
    for (const auto& [arc, head] : graph_.exits(label.at)) {
      const double delay = label.delay + graph_.delay(arc);
      if (bans[edge_of(arc)] > 0 || delay >= settled[head] || !is_in_time(delay + least_delay_[head], limit))
        continue;
      open.emplace(label.cost + costs_[arc] + least_cost_[head], static_cast<int>(labels.size()));
      labels.push_back({head, arc, number, label.cost + costs_[arc], delay});
    }
  }
  return std::nullopt;
}

}  // namespace hitless::pricing
