// The cheapest span-disjoint paths to the destination, as in flow.h, but with each path found by A* from its
// source. So the work follows the part of the graph that lies near the paths, and not the whole.
#pragma once

#include <vector>

#include "model/budget.h"
#include "pricing/graph/vertex_heap.h"

namespace hitless::pricing {

class LocalFlow {
 public:
  // The graph must outlive it.
  explicit LocalFlow(const DestinationGraph& graph);

  // Empties the flow, and opens every edge.
  void reset();
  // Takes an edge out of the graph, with any flow on it. The flow stays the cheapest for its new supplies.
  void close(Edge edge);
  // Undoes close(), if no path has been added since. `carried` is what the edge had.
  void reopen(Edge edge, Arc carried);

  // What one more path from the source would add to the cost. Infinite if there is none.
  [[nodiscard]] double find_path(Vertex source, Budget& budget);
  // Adds the path that was just found.
  void add_path();
  // How many vertices the last search settled.
  [[nodiscard]] int reach() const { return static_cast<int>(settled_.size()); }

  // No path from the vertex adds less.
  [[nodiscard]] double least_cost(Vertex v) const { return potential_[v]; }
  [[nodiscard]] bool is_free(Edge edge) const {
    return carried_[edge] == kNoArc && residual_[inward_arc(edge)] < kInfinity;
  }
  // The arc of each edge that carries a path, or kNoArc.
  [[nodiscard]] const PerEdge<Arc>& arcs() const { return carried_; }

 private:
  void set(Edge edge, Arc carried);

  const DestinationGraph& graph_;
  ArcValues residual_;  // What a path pays for the arc; a refund where it undoes another.
  PerEdge<Arc> carried_;
  PerVertex<double> potential_;
  VertexHeap heap_;  // By reduced cost from the source.
  std::vector<Vertex> settled_, raised_;
  std::vector<Edge> changed_;
};

}  // namespace hitless::pricing
