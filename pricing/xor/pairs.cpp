#include "pricing/xor/pairs.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <functional>
#include <optional>
#include <queue>
#include <utility>

#include "pricing/graph/flow.h"
#include "pricing/xor/systematic.h"

namespace hitless::pricing {
namespace {

// All sources in one pass (Suurballe and Tarjan, 1984). Take the tree of shortest paths, and settle vertices
// in order of what their pair costs beyond twice their distance. Settling a vertex splits its unsettled
// subtree, and an arc between two of the parts then offers its tail a second path: that vertex's, plus the
// arc's reduced cost. O(m) for each level of the tree, at worst.
class AllPairs {
 public:
  explicit AllPairs(const DestinationGraph& graph) : graph_(graph), labels_(graph.vertex_count()) {
    for (const Vertex v : graph.other_vertices()) {
      labels_[v].tree_arc = graph.shortest_path_arc(v);
      labels_[v].depth = labels_[graph.head(labels_[v].tree_arc)].depth + 1;
      total_depth_ += labels_[v].depth;
    }
  }

  // In passes over the graph.
  [[nodiscard]] double work() const { return total_depth_ / graph_.vertex_count(); }

  void settle_all() {
    for (queue_.emplace(labels_[kDestination].excess = 0, kDestination); !queue_.empty();) {
      const Vertex v = queue_.top().second;
      queue_.pop();
      if (labels_[v].part != kSettled) settle(v);
    }
  }

  // Empty if its paths cross a span of length 0 in opposite directions.
  std::optional<XorGroup> pair_from(Vertex source) {
    for (Vertex v = source; v != kDestination; v = labels_[v].cause) labels_[v].marked = true;
    std::array<std::vector<Hop>, 2> paths;
    for (std::vector<Hop>& path : paths) {
      for (Vertex v = source; v != kDestination; v = graph_.head(path.back().arc)) {
        path.push_back(
            {std::exchange(labels_[v].marked, false) ? labels_[v].second_arc : labels_[v].tree_arc});
      }
    }
    std::array<double, 2> costs{};
    std::vector<Edge> free_edges;
    for (std::size_t i = 0; i < 2; ++i) {
      for (const Hop& hop : paths.at(i)) {
        costs.at(i) += graph_.length(hop.arc);
        if (graph_.length(hop.arc) <= kNegligible * graph_.distance(source))
          free_edges.push_back(edge_of(hop.arc));
      }
    }
    std::sort(free_edges.begin(), free_edges.end());
    if (std::adjacent_find(free_edges.begin(), free_edges.end()) != free_edges.end()) return std::nullopt;
    if (costs[1] < costs[0]) std::swap(paths[0], paths[1]);
    for (Hop& hop : paths[0]) hop.subgroup = kParity + 1;
    paths[0].insert(paths[0].end(), paths[1].begin(), paths[1].end());
    return XorGroup{{source}, costs[0] + costs[1], std::move(paths[0]), /*systematic=*/true};
  }

 private:
  static constexpr int kSettled = -1;
  static constexpr double kNegligible = 1e-9;  // Beside a distance, a length that rounding may have lost.

  struct Label {
    Arc tree_arc = kNoArc;
    Arc second_arc = kNoArc;
    Vertex cause{};  // The vertex whose settling gave the second arc.
    double excess = kInfinity;
    int depth = 0;
    int part = 0;
    bool marked = false;
  };

  void settle(Vertex v) {
    const int old_part = std::exchange(labels_[v].part, kSettled);
    const int first_new = parts_ + 1;
    split_.assign(1, v);
    for (std::size_t i = 0; i < split_.size(); ++i) {
      for (const auto& [arc, child] : graph_.exits(split_[i])) {
        if (labels_[child].tree_arc != reverse(arc) || labels_[child].part != old_part) continue;
        labels_[child].part = i == 0 ? ++parts_ : labels_[split_[i]].part;
        split_.push_back(child);
      }
    }
    for (const Vertex u : split_) {
      for (const auto& [arc, w] : graph_.exits(u)) {
        const int part = labels_[w].part;
        if (part == labels_[u].part || (part != old_part && part < first_new)) continue;
        offer(reverse(arc), v);
        if (u != v) offer(arc, v);
      }
    }
  }

  void offer(Arc arc, Vertex cause) {
    const Vertex tail = graph_.tail(arc);
    const double reduced =
        std::max(0.0, graph_.length(arc) + graph_.distance(graph_.head(arc)) - graph_.distance(tail));
    Label& label = labels_[tail];
    if (arc == label.tree_arc || labels_[cause].excess + reduced >= label.excess) return;
    label.second_arc = arc;
    label.cause = cause;
    queue_.emplace(label.excess = labels_[cause].excess + reduced, tail);
  }

  using Entry = std::pair<double, Vertex>;

  const DestinationGraph& graph_;
  PerVertex<Label> labels_;
  double total_depth_ = 0;
  int parts_ = 0;
  std::vector<Vertex> split_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

XorGroup pair_by_flow(const DestinationGraph& graph, Vertex source) {
  Budget unlimited;
  Flow flow(graph);
  flow.reset(graph.lengths(), unlimited);
  [[maybe_unused]] const bool found = flow.add_paths(std::array{source, source}, unlimited);
  assert(found);  // A DestinationGraph has no bridge.
  XorGroup group = systematic_group(graph, {source}, flow.arcs(), {}, source);
  std::array<double, 2> costs{};
  for (const Hop& hop : group.hops) costs.at(hop.subgroup) += graph.length(hop.arc);
  for (Hop& hop : group.hops) hop.subgroup = costs[1] <= costs[0] ? hop.subgroup : 1 - hop.subgroup;
  return group;
}

}  // namespace

std::vector<XorGroup> disjoint_pairs(const DestinationGraph& graph, std::span<const Vertex> sources) {
  // What one source's own flow costs, in passes over the graph.
  constexpr double kPassesPerFlow = 4;
  AllPairs all(graph);
  const bool together = all.work() <= kPassesPerFlow * static_cast<double>(sources.size());
  if (together) all.settle_all();
  std::vector<XorGroup> groups;
  for (const Vertex source : sources) {
    std::optional<XorGroup> pair = together ? all.pair_from(source) : std::nullopt;
    groups.push_back(pair ? std::move(*pair) : pair_by_flow(graph, source));
  }
  return groups;
}

}  // namespace hitless::pricing
