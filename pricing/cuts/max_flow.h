// A flow to the destination within real capacities, and the cuts that block it. Separation extends one flow
// in many small ways, so this is a pseudoflow: each vertex has an excess or a deficit, and Dinic's (1970)
// blocking flows move the excess. A search starts at the excess and stops at the nearest places that can take
// it, so mending one failure visits only its neighbourhood.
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
  MaxFlow(const DestinationGraph& graph, double tolerance);

  void reset(const ArcValues& capacity);
  // Takes another's flow. It is quicker than assignment.
  void start_from(const MaxFlow& other);
  // Traffic that must leave the vertex; negative for what it may absorb.
  void supply(Vertex v, double amount);
  // Forgets what is waiting at the vertex.
  void abandon(Vertex v) { excess_[v] = 0; }
  // Takes the edge away, which strands what it carried.
  void fail(Edge edge);
  // After a failed drain(): lifts the capacity of the arcs that leave stranded(), but for those that failed.
  void widen();

  // Routes all that it can. False if some is left.
  bool drain(Budget& budget);
  // After a failed drain(): the least and the greatest set whose way out is full.
  [[nodiscard]] VertexSet stranded() const;
  [[nodiscard]] bool is_stranded(Vertex v) const { return is_labelled(v); }
  [[nodiscard]] VertexSet cut_off(Budget& budget);

  // That of an arc's reverse is minus its own.
  [[nodiscard]] double carried(Arc arc) const { return flow_[arc]; }
  [[nodiscard]] bool has_failed(Edge edge) const { return capacity_[inward_arc(edge)] < 0; }

 private:
  [[nodiscard]] double room(Arc arc) const { return capacity_[arc] - flow_[arc]; }
  [[nodiscard]] bool is_labelled(Vertex v) const { return level_[v] >= first_level_; }
  [[nodiscard]] bool is_open(Arc arc) const { return room(arc) > tolerance_; }
  bool label();
  double pull(Vertex v, double amount);

  const DestinationGraph* graph_;
  double tolerance_;
  ArcValues capacity_;  // Negative once failed.
  ArcValues flow_;
  PerVertex<double> excess_;    // The destination's is minus infinity.
  std::vector<Vertex> active_;  // Holds every vertex with an excess.
  // Levels only ever rise, so that a new search need not clear the last one's.
  PerVertex<std::int64_t> level_;
  std::int64_t first_level_ = 0, last_level_ = 0;
  PerVertex<int> next_exit_;
  std::vector<Vertex> queue_, other_queue_;
  std::vector<Vertex> sinks_;  // The deficits that the last search met.
  std::int64_t visits_ = 0;
};

}  // namespace hitless::pricing
