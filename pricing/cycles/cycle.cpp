#include "pricing/cycles/cycle.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "model/work.h"
#include "pricing/pricer.h"

namespace hitless::pricing {
namespace {

// The most vertices that a detour may add. Those of degree 2 do not count, since they offer no choice.
constexpr int kMaxJunctions = 3;
constexpr int kMaxRun = 12;  // Arcs that one swap may remove.

// Replaces a run of a cycle's arcs by a detour through vertices off the cycle. A cycle's reduced cost is the
// sum over its arcs of price + dual, less the duals of both arcs of every edge between two of its vertices.
class CycleLocalSearch {
 public:
  CycleLocalSearch(const DestinationGraph& graph, const CyclePrices& prices, Budget& budget)
      : graph_(graph), links_(prices.links), duals_(prices.duals), budget_(budget) {}

  // False if no swap gains.
  bool swap_best(Cycle& cycle) {
    cycle_ = &cycle;
    size_ = static_cast<int>(cycle.size());
    position_.assign(graph_.vertex_count(), kOff);
    for (int i = 0; i < size_; ++i) position_[graph_.tail(cycle[i])] = i;
    best_change_ = -kTolerance * cost_of_cycle(graph_, cycle);
    best_.clear();
    for (start_ = 0; start_ < size_; ++start_) extend(graph_.tail(cycle[start_]), 0, 0);
    if (best_.empty()) return false;
    cycle = best_;
    return true;
  }

 private:
  static constexpr int kOff = -1;
  static constexpr int kOnDetour = -2;

  [[nodiscard]] double price(Arc arc) const { return links_[arc] + duals_[arc]; }

  // What the edges earn that join v to the cycle or to the detour.
  [[nodiscard]] double earnings_at(Vertex v) const {
    double sum = 0;
    for (const auto& [arc, u] : graph_.exits(v))
      sum += position_[u] != kOff ? duals_[arc] + duals_[reverse(arc)] : 0;
    return sum;
  }

  void extend(Vertex at, double change, int junctions) {
    budget_.spend(work::kDetourArc * graph_.degree(at));
    for (const auto& [arc, v] : graph_.exits(at)) {
      if (position_[v] == kOnDetour || position_[v] == start_ || budget_.exhausted()) continue;
      detour_.push_back(arc);
      if (position_[v] != kOff) {
        try_swap(position_[v], change + price(arc));
      } else if (graph_.degree(v) == 2 || junctions < kMaxJunctions) {
        position_[v] = kOnDetour;
        extend(v, change + price(arc) - earnings_at(v), junctions + (graph_.degree(v) > 2 ? 1 : 0));
        position_[v] = kOff;
      }
      detour_.pop_back();
    }
  }

  void try_swap(int end, double change) {
    const Cycle& cycle = *cycle_;
    const int run = (end - start_ + size_) % size_;
    if (run > kMaxRun || (detour_.size() == 1 && run == size_ - 1 && detour_[0] == reverse(cycle[end])))
      return;
    for (int i = 0; i < run; ++i) {
      const Arc arc = cycle[(start_ + i) % size_];
      change -= price(arc);
      if (i == 0) continue;
      change += earnings_at(graph_.tail(arc));
      position_[graph_.tail(arc)] = kOff;
    }
    for (int i = 1; i < run; ++i) position_[graph_.tail(cycle[(start_ + i) % size_])] = (start_ + i) % size_;
    budget_.spend(work::kSwapArc * run);
    if (change >= best_change_) return;
    best_change_ = change;
    best_ = detour_;
    for (int i = run; i < size_; ++i) best_.push_back(cycle[(start_ + i) % size_]);
  }

  const DestinationGraph& graph_;
  const ArcValues& links_;
  const ArcValues& duals_;
  Budget& budget_;
  const Cycle* cycle_ = nullptr;
  int size_ = 0;
  int start_ = 0;
  PerVertex<int> position_;
  Cycle detour_, best_;
  double best_change_ = 0;
};

}  // namespace

double cost_of_cycle(const DestinationGraph& graph, const Cycle& cycle) {
  double cost = 0;
  for (const Arc arc : cycle) cost += graph.length(arc);
  return cost;
}

std::vector<Arc> protected_arcs(const DestinationGraph& graph, const Cycle& cycle) {
  PerVertex<Arc> leaving(graph.vertex_count(), kNoArc);
  for (const Arc arc : cycle) leaving[graph.tail(arc)] = arc;
  std::vector<Arc> arcs;
  for (const Arc own : cycle) {
    for (const auto& [arc, v] : graph.exits(graph.tail(own))) {
      if (arc != own && leaving[v] != kNoArc) arcs.push_back(arc);
    }
  }
  return arcs;
}

Cycle normalised(Cycle cycle) {
  std::rotate(cycle.begin(), std::min_element(cycle.begin(), cycle.end()), cycle.end());
  return cycle;
}

// Dijkstra's method from the arc's head, which stops at its tail and so stays near them.
Cycle shortest_protection(const DestinationGraph& graph, Arc arc) {
  using Label = std::tuple<double, Vertex, Arc>;
  std::priority_queue<Label, std::vector<Label>, std::greater<>> queue;
  std::unordered_map<Vertex, Arc> next;
  for (queue.emplace(0, graph.head(arc), kNoArc); !next.contains(graph.tail(arc));) {
    const auto [distance, v, next_arc] = queue.top();
    queue.pop();
    if (!next.emplace(v, next_arc).second) continue;
    for (const auto& [out, u] : graph.exits(v)) {
      if (edge_of(out) != edge_of(arc)) queue.emplace(distance + graph.length(out), u, reverse(out));
    }
  }
  Cycle cycle{reverse(arc)};
  for (Vertex v = graph.tail(arc); v != graph.head(arc); v = graph.head(cycle.back()))
    cycle.push_back(next.at(v));
  return normalised(std::move(cycle));
}

Cycle improve_cycle(const DestinationGraph& graph, const CyclePrices& prices, Cycle cycle, Budget& budget) {
  for (CycleLocalSearch search(graph, prices, budget); search.swap_best(cycle);) {
  }
  return normalised(std::move(cycle));
}

}  // namespace hitless::pricing
