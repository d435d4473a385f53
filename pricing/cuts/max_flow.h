// A flow to the destination within real capacities, by shortest augmenting paths, and the cuts that block it.
// Boost's flows start afresh each time; separation needs to extend one flow in many small ways.
#pragma once

#include <cstdint>
#include <vector>

#include "model/budget.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

using VertexSet = PerVertex<std::uint8_t>;

class MaxFlow {
 public:
  // Amounts up to `tolerance` count as nothing.
  MaxFlow(const DestinationGraph& graph, double tolerance) : graph_(&graph), tolerance_(tolerance) {}

  void reset(const ArcValues& capacity);
  // Traffic that must leave the vertex; negative for what it may absorb.
  void supply(Vertex v, double amount) { excess_[v] += amount; }
  // Takes the edge away, which strands what it carried.
  void fail(Edge edge);
  // Lifts the capacity of the arcs that leave the set, other than those of `except`.
  void widen(const VertexSet& inside, Edge except);

  // Routes all that it can. False if some is left.
  bool drain(Budget& budget);
  // After a failed drain(): the least and the greatest set whose way out is full.
  [[nodiscard]] const VertexSet& stranded() const { return reached_; }
  [[nodiscard]] VertexSet cut_off(Budget& budget);

  [[nodiscard]] double carried(Arc arc) const { return flow_[arc]; }

 private:
  [[nodiscard]] bool is_sink(Vertex v) const { return v == kDestination || excess_[v] < -tolerance_; }
  [[nodiscard]] double room(Arc arc) const { return capacity_[arc] - flow_[arc]; }
  bool augment(Vertex sink);

  const DestinationGraph* graph_;
  double tolerance_;
  ArcValues capacity_;
  ArcValues flow_;  // That of an arc's reverse is minus its own.
  PerVertex<double> excess_;
  VertexSet reached_;
  PerVertex<Arc> via_;
  std::vector<Vertex> queue_;
};

}  // namespace hitless::pricing
