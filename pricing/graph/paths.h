// Shortest paths to a set of goals, by Bellman and Ford's sweeps, outwards and inwards in turn. Edges are
// numbered by distance, so a few sweeps settle a backbone, and having no branches they beat a heap.
#pragma once

#include "model/budget.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

[[nodiscard]] ArcValues arc_lengths(const DestinationGraph& graph);

struct Paths {
  PerVertex<double> distance;
  PerVertex<Arc> next;  // The first arc of the path; kNoArc at a goal, or where there is none.

  void clear(const DestinationGraph& graph) {
    distance.assign(graph.vertex_count(), kInfinity);
    next.assign(graph.vertex_count(), kNoArc);
  }
  // The goals are the vertices whose distance has been set. No cost may be negative.
  void spread(const DestinationGraph& graph, const ArcValues& costs, Budget& budget);
};

// The same sweeps, for only some vertices, and at costs reduced by potentials. It holds nothing between
// calls, so a copy starts empty.
class PotentialUpdater {
 public:
  PotentialUpdater() = default;
  PotentialUpdater(const PotentialUpdater& /*other*/) {}
  PotentialUpdater& operator=(const PotentialUpdater& /*other*/) { return *this; }

  // Raises the potentials of the `stale` vertices to their distances, and sets their `next` arcs.
  // The others are right.
  void raise(const DestinationGraph& graph, const ArcValues& costs, const PerVertex<std::uint8_t>& stale,
             PerVertex<double>& potential, PerVertex<Arc>& next, Budget& budget);

 private:
  struct ReducedArc {
    double cost = 0;
    Vertex tail{};
    Vertex head{};
    Arc arc{};
  };
  std::vector<ReducedArc> arcs_;
  PerVertex<double> rise_;
};

}  // namespace hitless::pricing
