#include "pricing/directed/router.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>

namespace hitless::pricing {
namespace {

// Paths that trade price for delay are few on real networks, but can be made exponentially many.
constexpr int kDelayLabelsPerVertex = 64;

}  // namespace

ArcPath without_circles(const DestinationGraph& graph, const ArcPath& walk) {
  ArcPath route;
  for (const Arc arc : walk) {
    route.push_back(arc);
    route.erase(std::ranges::find(route, graph.head(arc), [&](Arc own) { return graph.tail(own); }),
                route.end());
  }
  return route;
}

Router::Router(const DestinationGraph& graph) : graph_(graph), dijkstra_(graph) {
  dijkstra_.start_at(kDestination);
  dijkstra_.run_to_all([&](Arc arc, Vertex /*head*/) { return graph.delay(arc); });
  least_delays_ = dijkstra_.distances();
}

std::optional<ArcPath> Router::path(Vertex from, const PerVertex<double>& rest, double longest) {
  if (rest[from] == kInfinity) return std::nullopt;
  dijkstra_.start_at(from);
  const std::optional<Vertex> goal =
      dijkstra_.run([&](Arc arc, Vertex head) { return rest[head] < kInfinity ? weights_[arc] : kInfinity; },
                    [&](Vertex v) { return rest[v] >= 0; });
  if (!goal) return std::nullopt;
  ArcPath route;
  double delay = rest[*goal];
  dijkstra_.trace_back(*goal, [&](Arc arc) {
    route.push_back(arc);
    delay += graph_.delay(arc);
  });
  if (delay > longest) return timely_path(from, rest, longest);
  std::reverse(route.begin(), route.end());
  return route;
}

// Labels are settled cheapest first, so one is of use only if it is quicker than all before it at its vertex.
std::optional<ArcPath> Router::timely_path(Vertex from, const PerVertex<double>& rest, double longest) {
  using Entry = std::tuple<double, double, int>;  // The cost, the delay and the label.
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  settled_delays_.assign(graph_.vertex_count(), kInfinity);
  labels_.assign(1, {from});
  queue.emplace(0, 0, 0);
  while (!queue.empty() && std::ssize(labels_) < kDelayLabelsPerVertex * graph_.vertex_count()) {
    const auto [cost, delay, number] = queue.top();
    queue.pop();
    const Vertex at = labels_[number].at;
    if (delay >= settled_delays_[at]) continue;
    settled_delays_[at] = delay;
    work_ += 2 * work::kDijkstraVertex;
    if (rest[at] >= 0) {
      if (delay + rest[at] > longest) continue;
      ArcPath route;
      for (int i = number; i != 0; i = labels_[i].parent) route.insert(route.begin(), labels_[i].arc);
      return route;
    }
    for (const auto& [arc, head] : graph_.exits(at)) {
      const double later = delay + graph_.delay(arc);
      if (weights_[arc] == kInfinity || later + std::max(rest[head], least_delays_[head]) > longest) continue;
      queue.emplace(cost + weights_[arc], later, static_cast<int>(labels_.size()));
      labels_.push_back({head, later, arc, number});
    }
  }
  return std::nullopt;
}

const PerVertex<double>& Router::costs_to(const PerVertex<double>& rest) {
  bool has_started = false;
  for (const Vertex v : graph_.vertices()) {
    if (rest[v] < 0 || rest[v] == kInfinity) continue;
    if (!std::exchange(has_started, true)) dijkstra_.start_at(v);
    dijkstra_.add_start(v);
  }
  dijkstra_.run_to_all(
      [&](Arc arc, Vertex head) { return rest[head] < 0 ? weights_[reverse(arc)] : kInfinity; });
  return dijkstra_.distances();
}

// One of the successive shortest paths. The potentials keep a refund from making a weight negative.
bool Router::augment(Vertex from) {
  const auto reduced = [&](Arc arc, Vertex head) {
    const Arc carried = carried_[edge_of(arc)];
    if (carried == arc) return kInfinity;
    const double price = carried == kNoArc ? weights_[arc] : -weights_[carried];
    return std::max(0.0, price + (potentials_[graph_.tail(arc)] - potentials_[head]));
  };
  if (!dijkstra_.connects(from, kDestination, reduced)) return false;
  const double whole = dijkstra_.distance(kDestination);
  for (const Vertex v : graph_.vertices()) potentials_[v] += std::min(dijkstra_.distance(v), whole) - whole;
  dijkstra_.trace_back(kDestination, [&](Arc arc) {
    Arc& carried = carried_[edge_of(arc)];
    carried = carried == kNoArc ? arc : kNoArc;
  });
  return true;
}

std::vector<ArcPath> Router::disjoint_paths(std::span<const Vertex> starts) {
  carried_.assign(graph_.edge_count(), kNoArc);
  potentials_.assign(graph_.vertex_count(), 0);
  if (!std::ranges::all_of(starts, [&](Vertex start) { return augment(start); })) return {};
  std::vector<ArcPath> routes;
  routes.reserve(starts.size());
  for (const Vertex start : starts) {
    ArcPath walk;
    for (Vertex v = start; v != kDestination; v = graph_.head(walk.back())) {
      const auto is_carried = [&](DestinationGraph::Exit e) { return carried_[edge_of(e.arc)] == e.arc; };
      walk.push_back(std::ranges::find_if(graph_.exits(v), is_carried)->arc);
      carried_[edge_of(walk.back())] = kNoArc;
    }
    routes.push_back(without_circles(graph_, walk));
  }
  return routes;
}

}  // namespace hitless::pricing
