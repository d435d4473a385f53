// A whole point of the cut cone, with the flows that show that it survives any one edge.
//
// There is one flow for each edge that has capacity, which avoids that edge. Each flow is a bit position, or
// lane, and each unit of capacity records the lanes that use it. So one search over machine words finds an
// augmenting path for every failure at once. The lanes that no edge owns carry the intact flow, so an edge
// that gains its first unit takes one of them as it is.
#pragma once

#include <cstdint>
#include <vector>

#include "model/budget.h"
#include "pricing/graph/destination_graph.h"
#include "pricing/linear/lanes.h"

namespace hitless::pricing {

class FailureFlows {
 public:
  // With no capacity and no flow. The graph must outlive it.
  explicit FailureFlows(const DestinationGraph& graph);

  [[nodiscard]] int capacity(Arc arc) const { return capacity_[arc]; }
  [[nodiscard]] bool is_used(Edge edge) const { return lane_[edge] >= 0; }
  [[nodiscard]] double cost() const { return cost_; }
  // Those whose flow could grow along the arc.
  [[nodiscard]] const Lanes& open(Arc arc) const { return open_[arc]; }
  // Whether the edge's own failure is among these lanes.
  [[nodiscard]] bool fails_in(Edge edge, const Lanes& lanes) const {
    return is_used(edge) && lanes.has(lane_[edge]);
  }
  // Those that would lose flow if the arc lost a unit.
  [[nodiscard]] Lanes saturated(Arc arc) const { return ~(open_[arc] | Lanes::only(lane_[edge_of(arc)])); }
  // The arc of each unit of capacity.
  template <class Visit>
  void for_each_unit(const Visit& visit) const {
    for (const Unit& unit : units_) {
      if (unit.arc != kNoArc) visit(unit.arc);
    }
  }

  // False, with nothing changed, if the lanes have run out.
  [[nodiscard]] bool add_unit(Arc arc);
  // The saturated lanes are left with a unit of flow waiting at the arc's tail, and missing at its head.
  void remove_unit(Arc arc);
  // Sends a unit along the arc in these lanes, which must be open.
  void push(Arc arc, Lanes lanes);

 private:
  struct Unit {
    Lanes used;
    Arc arc = kNoArc;
    int next = -1;  // On the same edge, or among the spare records.
  };

  void refresh(Edge edge);

  const DestinationGraph* graph_;
  std::vector<Unit> units_;
  int first_spare_ = -1;
  PerEdge<int> first_unit_;
  PerEdge<std::int16_t> lane_;
  std::vector<std::int16_t> free_lanes_;
  IdVector<Arc, std::int16_t> capacity_;
  IdVector<Arc, Lanes> open_;
  double cost_ = 0;
};

// A breadth-first search of the residual graph in many lanes at once.
class LaneSearch {
 public:
  explicit LaneSearch(const DestinationGraph& graph);

  // Each lane goes on until it meets `to`. Returns those that never do.
  Lanes forward(const FailureFlows& flows, Vertex from, Vertex to, const Lanes& lanes);
  // Finds all that can reach `to`.
  void backward(const FailureFlows& flows, Vertex to, const Lanes& lanes);
  // After forward(): sends a unit along each path that it found.
  void augment(FailureFlows& flows, Vertex to);

  [[nodiscard]] const Lanes& reached(Vertex v) const { return reached_[v]; }
  // The vertices that any lane reached.
  [[nodiscard]] const std::vector<Vertex>& met() const { return met_; }
  // Since it was last taken.
  [[nodiscard]] Work take_work();

 private:
  struct Step {
    Lanes lanes;  // Those that first came to the arc's head along it.
    Arc arc{};
  };

  template <bool kForward>
  Lanes spread(const FailureFlows& flows, Vertex from, Vertex to, Lanes lanes);

  const DestinationGraph* graph_;
  PerVertex<Lanes> reached_;
  PerVertex<int> is_queued_;
  PerVertex<std::int64_t> met_at_;  // The last search that met it.
  std::vector<Vertex> met_, queue_;
  std::vector<Step> steps_;
  std::int64_t step_count_ = 0, search_ = 0, visits_ = 0;
};

}  // namespace hitless::pricing
