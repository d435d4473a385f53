// The sweeps of paths.h for a batch of problems on one graph, each in a lane of a vector. A sweep takes about
// as long for the batch as for one. Costs are rounded to whole numbers, so it serves only heuristics.
//
// Whole numbers add up exactly, so a cost may be negative if no circle's is. A lane can thus hold the
// residual graph of a minimum-cost flow, as in flow.h.
#pragma once

#include <array>
#include <cstdint>

#include "model/budget.h"
#include "pricing/graph/paths.h"

namespace hitless::pricing {

class PathBatch {
 public:
  static constexpr int kLanes = 16;
  struct alignas(kLanes * sizeof(std::int32_t)) Values {
    std::array<std::int32_t, kLanes> in_lane{};
  };

  // The graph must outlive it. No price may be negative, and an infinite one closes its arc.
  PathBatch(const DestinationGraph& graph, ArcValues prices);
  explicit PathBatch(const DestinationGraph& graph) : PathBatch(graph, arc_lengths(graph)) {}

  // In every lane, an arc then costs its price.
  void reset_costs(Budget& budget);
  void close(int lane, Arc arc) { costs_[arc].in_lane[lane] = kClosed; }
  void close(int lane, Edge edge) { set_costs(lane, inward_arc(edge), kClosed, kClosed); }
  void make_free(int lane, Arc arc) { costs_[arc].in_lane[lane] = 0; }
  // The edge must be open, at one price for both ways.
  void double_cost(int lane, Edge edge) {
    set_costs(lane, inward_arc(edge), 2 * rounded_[inward_arc(edge)], 2 * rounded_[inward_arc(edge)]);
  }

  void clear_goals();
  void add_goal(int lane, Vertex v) { distances_[v].in_lane[lane] = 0; }
  // Finds the shortest paths to each lane's goals.
  void spread(Budget& budget);
  // The same, to the destination.
  void spread_from_destination(Budget& budget);

  // Infinite if there is no path.
  [[nodiscard]] double distance(int lane, Vertex v) const {
    return reaches(lane, v) ? unit_ * distances_[v].in_lane[lane] : kInfinity;
  }
  // The same, with the path's prices as they were given.
  [[nodiscard]] double exact_distance(int lane, Vertex v) const;
  // The first arc of the path; kNoArc at a goal, or where there is none.
  [[nodiscard]] Arc next(int lane, Vertex v) const {
    return reaches(lane, v) ? Arc{next_[v].in_lane[lane]} : kNoArc;
  }

  // Sends a unit along the path just found, with at most one to an edge. Returns what this adds to the price
  // of the lane's flow, or infinity if there is no path. Both ways of an edge must have one price.
  double add_path(int lane, Vertex source, Budget& budget);
  // The arc of each edge that carries a unit, or kNoArc.
  [[nodiscard]] PerEdge<Arc> flow(int lane) const;

 private:
  // Two of these still fit a lane, and a path costs under half of one.
  static constexpr std::int32_t kClosed = (1 << 30) - 1;

  [[nodiscard]] bool reaches(int lane, Vertex v) const { return distances_[v].in_lane[lane] < kClosed / 2; }
  void set_costs(int lane, Arc arc, std::int32_t along, std::int32_t against) {
    costs_[arc].in_lane[lane] = along;
    costs_[reverse(arc)].in_lane[lane] = against;
  }

  const DestinationGraph* graph_;
  ArcValues prices_;
  double unit_ = 1;  // The price of a cost of 1.
  IdVector<Arc, std::int32_t> rounded_;
  IdVector<Arc, Values> costs_;
  PerVertex<Values> distances_, next_;
};

}  // namespace hitless::pricing
