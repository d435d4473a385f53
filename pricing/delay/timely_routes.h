// The cheapest route to the destination within a delay, by settling labels in order of cost.
#pragma once

#include <optional>
#include <vector>

#include "model/budget.h"
#include "pricing/graph/destination_graph.h"
#include "pricing/graph/paths.h"

namespace hitless::pricing {

struct TimedRoute {
  std::vector<Arc> arcs;
  double cost = 0;
  double delay = 0;
};

[[nodiscard]] ArcValues arc_delays(const DestinationGraph& graph);
// To the destination.
[[nodiscard]] PerVertex<double> distances_at(const DestinationGraph& graph, const ArcValues& costs);

class TimelyRoutes {
 public:
  // The graph must outlive it.
  TimelyRoutes(const DestinationGraph& graph, ArcValues costs);

  [[nodiscard]] double cost(Arc arc) const { return costs_[arc]; }
  [[nodiscard]] double least_cost(Vertex v) const { return least_cost_[v]; }
  [[nodiscard]] double least_delay(Vertex v) const { return least_delay_[v]; }
  // It takes no edge whose count in `bans` is above 0, and runs to the end whatever the budget.
  [[nodiscard]] std::optional<TimedRoute> cheapest(Vertex source, double limit, const PerEdge<int>& bans,
                                                   Budget& budget) const;

 private:
  const DestinationGraph& graph_;
  ArcValues costs_;
  PerVertex<double> least_cost_, least_delay_;
};

}  // namespace hitless::pricing
