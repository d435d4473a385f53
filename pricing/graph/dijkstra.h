// Dijkstra's method, for many short searches that end at the first goal. A backbone keeps few vertices open
// at once, so a plain list beats a heap. A search can go on after further starts are added.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "model/budget.h"
#include "model/work.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::pricing {

using Path = std::vector<Arc>;

class Dijkstra {
 public:
  // The graph must outlive it.
  explicit Dijkstra(const DestinationGraph& graph)
      : graph_(&graph),
        distance_(graph.vertex_count(), kInfinity),
        arc_into_(graph.vertex_count(), kNoArc),
        is_open_(graph.vertex_count(), 0),
        open_(graph.vertex_count() + 1) {}

  // Forgets the last search, and begins one at this vertex.
  void start_at(Vertex v) {
    forget();
    add_start(v);
  }
  void add_start(Vertex v) { reach(v, 0, kNoArc); }

  // Begins a search at many vertices, none of them a goal. It is quicker than adding them one by one.
  template <class Weight>
  void start_at_all(std::span<const Vertex> starts, const Weight& weight, double limit = kInfinity) {
    forget();
    for (const Vertex v : starts) std::tie(distance_[v], arc_into_[v]) = std::pair(0.0, kNoArc);
    for (const Vertex v : starts) relax_exits(v, weight, limit);
    work_ += work::kDijkstraVertex * std::ssize(starts);
  }

  // The nearest goal that is under `limit` away. `weight(arc, head)` is at least 0, and may be infinite.
  template <class Weight, class IsGoal>
  std::optional<Vertex> run(const Weight& weight, const IsGoal& is_goal, double limit = kInfinity) {
    while (open_count_ > 0) {
      const Vertex v = pop_nearest();
      if (is_goal(v)) return v;
      relax_exits(v, weight, limit);
    }
    return std::nullopt;
  }
  template <class Weight>
  void run_to_all(const Weight& weight) {
    run(weight, [](Vertex /*v*/) { return false; });
  }
  template <class Weight>
  bool connects(Vertex from, Vertex to, const Weight& weight, double limit = kInfinity) {
    start_at(from);
    const auto is_goal = [to](Vertex v) { return v == to; };
    return run(weight, is_goal, limit).has_value();
  }

  [[nodiscard]] const PerVertex<double>& distances() const { return distance_; }
  [[nodiscard]] double distance(Vertex v) const { return distance_[v]; }
  // Calls `visit` for each arc of the path to a vertex that was reached, last first. It may add starts.
  template <class Visit>
  void trace_back(Vertex v, const Visit& visit) const {
    for (Arc arc = arc_into_[v]; arc != kNoArc; arc = arc_into_[graph_->tail(arc)]) visit(arc);
  }
  [[nodiscard]] Path path_to(Vertex v) const {
    Path path;
    trace_back(v, [&](Arc arc) { path.push_back(arc); });
    std::reverse(path.begin(), path.end());
    return path;
  }
  // Since it was last taken.
  [[nodiscard]] Work take_work() { return std::exchange(work_, 0); }

 private:
  void forget() {
    std::fill(distance_.begin(), distance_.end(), kInfinity);
    while (open_count_ > 0) is_open_[open_[--open_count_]] = 0;
    work_ += work::kDijkstraCall;
  }

  template <class Weight>
  void relax_exits(Vertex v, const Weight& weight, double limit) {
    const double here = distance_[v];
    for (const auto& [arc, head] : graph_->exits(v)) {
      const double through = here + weight(arc, head);
      if (through < std::min(limit, distance_[head])) reach(head, through, arc);
    }
  }

  void reach(Vertex v, double distance, Arc arc) {
    distance_[v] = distance;
    arc_into_[v] = arc;
    open_[open_count_] = v;
    open_count_ += 1 - std::exchange(is_open_[v], 1);
  }

  Vertex pop_nearest() {
    int nearest = 0;
    double least = distance_[open_[0]];
    for (int i = 1; i < open_count_; ++i) {
      const double distance = distance_[open_[i]];
      nearest = distance < least ? i : nearest;
      least = std::min(least, distance);
    }
    const Vertex v = std::exchange(open_[nearest], open_[open_count_ - 1]);
    --open_count_;
    is_open_[v] = 0;
    work_ += work::kDijkstraVertex;
    return v;
  }

  const DestinationGraph* graph_;
  PerVertex<double> distance_;
  PerVertex<Arc> arc_into_;
  PerVertex<int> is_open_;
  std::vector<Vertex> open_;
  int open_count_ = 0;
  Work work_ = 0;
};

}  // namespace hitless::pricing
