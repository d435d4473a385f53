#include "pricing/xor/pairs.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>
#include <utility>

#include "pricing/graph/flow.h"
#include "pricing/graph/vertex_heap.h"
#include "pricing/xor/systematic.h"

namespace hitless::pricing {
namespace {

// All sources in one pass (Suurballe and Tarjan, 1984). Take the tree of shortest paths, and settle vertices
// in order of what their pair costs beyond twice their distance. Settling a vertex splits its unsettled
// subtree, and an arc between two of the parts then offers its tail a second path: that vertex's, plus the
// arc's reduced cost. The largest part keeps its number and is not visited, so it takes O(m log n).
class AllPairs {
 public:
  explicit AllPairs(const DestinationGraph& graph)
      : graph_(graph), labels_(graph.vertex_count()), excess_(graph.vertex_count()) {
    for (const Vertex v : graph.other_vertices()) {
      labels_[v].tree_arc = graph.shortest_path_arc(v);
      labels_[v].parent = graph.head(labels_[v].tree_arc);
    }
    for (Vertex v{graph.vertex_count() - 1}; v != kDestination; v = Vertex{index(v) - 1}) {
      Label& parent = labels_[labels_[v].parent];
      parent.size += labels_[v].size;
      labels_[v].sibling = std::exchange(parent.child, v);
    }
    excess_.offer(kDestination, 0, kNoArc);
  }

  // Empty if its paths cross a span of length 0 in opposite directions.
  std::optional<XorGroup> pair_from(Vertex source) {
    while (labels_[source].part != kSettled) settle(excess_.pop());
    for (Vertex v = source; v != kDestination; v = labels_[v].cause) labels_[v].marked = true;
    for (std::vector<Hop>& path : paths_) {
      path.clear();
      for (Vertex v = source; v != kDestination; v = graph_.head(path.back().arc)) {
        path.push_back({std::exchange(labels_[v].marked, false) ? excess_.arc(v) : labels_[v].tree_arc});
      }
    }
    std::array<double, 2> costs{};
    std::vector<Edge> free_edges;
    for (std::size_t i = 0; i < 2; ++i) {
      for (const Hop& hop : paths_.at(i)) {
        costs.at(i) += graph_.length(hop.arc);
        if (graph_.length(hop.arc) <= kNegligible * graph_.distance(source))
          free_edges.push_back(edge_of(hop.arc));
      }
    }
    std::sort(free_edges.begin(), free_edges.end());
    if (std::adjacent_find(free_edges.begin(), free_edges.end()) != free_edges.end()) return std::nullopt;
    if (costs[1] < costs[0]) std::swap(paths_[0], paths_[1]);
    for (Hop& hop : paths_[0]) hop.subgroup = kParity + 1;
    paths_[0].insert(paths_[0].end(), paths_[1].begin(), paths_[1].end());
    return XorGroup{{source}, costs[0] + costs[1], paths_[0], /*systematic=*/true};
  }

 private:
  static constexpr int kSettled = -1;
  static constexpr double kNegligible = 1e-9;  // Beside a distance, a length that rounding may have lost.

  struct Label {
    Arc tree_arc = kNoArc;
    Vertex cause{};  // The vertex whose settling gave the second arc.
    Vertex parent{};
    Vertex child{};  // The first in the tree, and the next of its parent. The destination stands for none.
    Vertex sibling{};
    int size = 1;  // Of its subtree, within its part.
    int part = 0;
    bool marked = false;
  };

  // Lists the tops of the parts into which settling this vertex splits its own.
  void split_at(Vertex v, int part) {
    tops_.clear();
    Vertex top = v;
    while (top != kDestination && labels_[labels_[top].parent].part == part) {
      top = labels_[top].parent;
      labels_[top].size -= labels_[v].size;
    }
    if (top != v) tops_.push_back(top);
    add_children(v, part, tops_);
  }

  void add_children(Vertex v, int part, std::vector<Vertex>& list) const {
    for (Vertex child = labels_[v].child; child != kDestination; child = labels_[child].sibling) {
      if (labels_[child].part == part) list.push_back(child);
    }
  }

  void settle(Vertex v) {
    const int old_part = std::exchange(labels_[v].part, kSettled);
    const int first_new = parts_ + 1;
    split_at(v, old_part);
    const auto largest = std::ranges::max_element(tops_, {}, [&](Vertex top) { return labels_[top].size; });
    split_.assign(1, v);
    for (const Vertex top : tops_) {
      if (top == *largest) continue;
      ++parts_;
      split_.push_back(top);
      for (std::size_t i = split_.size() - 1; i < split_.size(); ++i) {
        labels_[split_[i]].part = parts_;
        add_children(split_[i], old_part, split_);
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
    if (arc != label.tree_arc && excess_.offer(tail, excess_.key(cause) + reduced, arc)) label.cause = cause;
  }

  const DestinationGraph& graph_;
  PerVertex<Label> labels_;
  VertexHeap excess_;  // With the first arc of each second path.
  int parts_ = 0;
  std::vector<Vertex> tops_, split_;
  std::array<std::vector<Hop>, 2> paths_;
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
  AllPairs all(graph);
  std::vector<XorGroup> groups;
  groups.reserve(sources.size());
  for (const Vertex source : sources) {
    std::optional<XorGroup> pair = all.pair_from(source);
    groups.push_back(pair ? std::move(*pair) : pair_by_flow(graph, source));
  }
  return groups;
}

}  // namespace hitless::pricing
