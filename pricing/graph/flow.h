// The cheapest span-disjoint paths to the destination: a minimum-cost flow with one unit to an edge, by
// successive shortest paths. Labels are distances to the destination in the residual graph, so one pass gives
// the marginal cost of the next path from every vertex at once. They only ever rise, so a pass visits just
// the vertices whose shortest paths have become dearer.
#pragma once

#include <cstdint>
#include <span>

#include "pricing/graph/paths.h"

namespace hitless::pricing {

class Flow {
 public:
  explicit Flow(const DestinationGraph& graph);

  // Empties the flow, and labels it. No weight is below its edge's length, and an infinite one closes it.
  void reset(const PerEdge<double>& weights, Budget& budget);
  // Adds the cheapest path from the source. False if there is none.
  [[nodiscard]] bool add_path(Vertex source, Budget& budget);
  [[nodiscard]] bool add_paths(std::span<const Vertex> sources, Budget& budget);
  // Brings the labels up to date. Between calls they are lower bounds.
  void relabel(Budget& budget);

  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] double marginal_cost(Vertex v) const {
    return next_[v] == kNoArc ? kInfinity : potential_[v];
  }
  // The dual price of the edge's capacity: by how much the labels of its ends differ beyond its weight.
  [[nodiscard]] double capacity_dual(Edge edge) const;
  // The arc of each edge that carries a path, or kNoArc.
  [[nodiscard]] const PerEdge<Arc>& arcs() const { return carried_; }

 private:
  [[nodiscard]] bool is_still_open(Vertex source) const;
  void spread_staleness();

  const DestinationGraph* graph_;
  ArcValues residual_;  // What a path pays for the arc; a refund where it undoes another.
  PerEdge<Arc> carried_;
  PerVertex<double> potential_;
  PerVertex<Arc> next_;            // The first arc of a shortest path, or kNoArc.
  PerVertex<std::uint8_t> stale_;  // Whether that arc has become dearer.
  PotentialUpdater updater_;
  double cost_ = 0;
  bool labelled_ = false;
};

}  // namespace hitless::pricing
