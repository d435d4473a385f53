// Paths and flows at prices that differ by direction, over the edges that are still open.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "pricing/graph/dijkstra.h"
#include "pricing/xor/group.h"

namespace hitless::pricing {

using ArcPath = boost::container::small_vector<Arc, 12>;

// Cuts out the circles of a walk, which cost nothing where prices are 0.
[[nodiscard]] ArcPath without_circles(const DestinationGraph& graph, const ArcPath& walk);

class Router {
 public:
  // What `rest` holds for a vertex that a path may pass through.
  static constexpr double kPassable = -1;

  // The graph must outlive it.
  explicit Router(const DestinationGraph& graph);

  void open_all(const ArcValues& prices) { weights_ = prices; }
  void close(Edge edge) { weights_[inward_arc(edge)] = weights_[reverse(inward_arc(edge))] = kInfinity; }

  // The cheapest path to a goal with a delay of at most `longest`. `rest` has the delay that is still to come
  // after each goal, and infinity for a vertex to keep out of.
  [[nodiscard]] std::optional<ArcPath> path(Vertex from, const PerVertex<double>& rest, double longest);
  // The cost of such a path from every vertex, whatever its delay. It lasts until the next call.
  [[nodiscard]] const PerVertex<double>& costs_to(const PerVertex<double>& rest);
  // The cheapest paths to the destination that share no edge, one from each start. Empty if there are none.
  [[nodiscard]] std::vector<ArcPath> disjoint_paths(std::span<const Vertex> starts);

  [[nodiscard]] double least_delay(Vertex v) const { return least_delays_[v]; }
  [[nodiscard]] Work take_work() { return dijkstra_.take_work() + std::exchange(work_, 0); }

 private:
  struct Label {
    Vertex at{};
    double delay = 0;
    Arc arc = kNoArc;
    int parent = 0;
  };

  [[nodiscard]] std::optional<ArcPath> timely_path(Vertex from, const PerVertex<double>& rest,
                                                   double longest);
  [[nodiscard]] bool augment(Vertex from);

  const DestinationGraph& graph_;
  Dijkstra dijkstra_;
  ArcValues weights_;
  PerVertex<double> least_delays_, potentials_, settled_delays_;
  PerEdge<Arc> carried_;
  std::vector<Label> labels_;
  Work work_ = 0;
};

}  // namespace hitless::pricing
