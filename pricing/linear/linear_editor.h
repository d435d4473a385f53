// Changes a linear group a little at a time, so that it always survives any one edge. It solves no LP.
//
// Adding a signal, or taking away capacity, leaves the flows of some failures one unit short. Each of those
// can reach some vertices from where its unit waits, and can go on from some others. New capacity along one
// path, from a vertex that all of them reach to one that all can go on from, mends them all.
#pragma once

#include <optional>
#include <vector>

#include "pricing/column.h"
#include "pricing/cuts/cone.h"
#include "pricing/graph/dijkstra.h"
#include "pricing/linear/failure_flows.h"

namespace hitless::pricing {

struct RoutedGroup {
  FailureFlows flows;
  Rows rows;
  std::vector<Vertex> touched;  // Where it has changed since it was last improved.
};

class LinearEditor {
 public:
  // The graph must outlive it.
  explicit LinearEditor(const DestinationGraph& graph);

  [[nodiscard]] const RoutedGroup& group() const { return group_; }
  void restore(const RoutedGroup& group);
  [[nodiscard]] ConePoint point() const;

  // The calls that give false have met a group with too many edges, and leave nothing of use.
  [[nodiscard]] bool load(const Column& column);
  // Loads a whole point that need not be in the cone, and buys what its signals lack.
  [[nodiscard]] bool repair(const ConePoint& point);

  // A guess at what each source would cost to add. An edge whose failure the new path would leave for a
  // second path to mend counts `sharing` times.
  [[nodiscard]] const PerVertex<double>& estimate_additions(double sharing);
  // To the group of the last estimate.
  [[nodiscard]] bool add_signal(Vertex source);
  void remove_signal(Vertex source);

  // These work on the runs of links at the touched vertices, and follow each gain. The first only drops
  // capacity, and the second also moves it.
  [[nodiscard]] bool trim() { return work_through(/*may_move=*/false); }
  [[nodiscard]] bool improve() { return work_through(/*may_move=*/true); }
  void touch_all();

  // Since it was last taken.
  [[nodiscard]] Work take_work();

 private:
  [[nodiscard]] bool route_signal(Vertex source, double sharing);
  [[nodiscard]] bool find_repair(const Lanes& blocked, double sharing, double limit);
  [[nodiscard]] bool buy_repair();
  [[nodiscard]] Arc next_in_run(Arc arc) const;
  [[nodiscard]] double list_run(Arc through);
  [[nodiscard]] bool reroute(Arc through, bool may_move);
  [[nodiscard]] bool work_through(bool may_move);
  void touch(Vertex v);
  void touch(Arc arc);

  const DestinationGraph& graph_;
  RoutedGroup empty_, group_;
  LaneSearch ahead_, behind_;
  Dijkstra dijkstra_;
  Dijkstra onward_;  // Of the last estimate.
  Path run_, repair_;
  PerEdge<std::uint8_t> is_in_run_;
  std::vector<Vertex> starts_;
  PerVertex<std::uint8_t> is_touched_;
  IdVector<Arc, std::int64_t> tried_at_;  // The version at which its run last gained nothing.
  std::int64_t version_ = 0;
  PerVertex<double> estimates_;
  Work work_ = 0;
};

}  // namespace hitless::pricing
