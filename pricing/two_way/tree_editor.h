// The edits that the local search makes to a group, with its price kept up to date.
#pragma once

#include <span>

#include "pricing/two_way/tree_group.h"

namespace hitless::pricing {

struct PricedTree : TreeRoles {
  boost::container::small_vector<double, 16> route_prices;  // By connection.
  PerVertex<int> ends;                                      // Of connections, at each vertex.
  PerVertex<int> degree;                                    // In the tree.
  double tree_price = 0;

  [[nodiscard]] bool reaches(Vertex v) const { return degree[v] > 0; }
  [[nodiscard]] double price() const;
};

class TreeEditor {
 public:
  // An edge's price is for both directions. Both must outlive it.
  TreeEditor(const TwoWayGraph& network, const PerEdge<double>& prices)
      : network_(network), graph_(network.graph), prices_(prices), paths_(network.graph) {}

  void load(PricedTree& group, const TreeColumn& column) const;
  void clear(PricedTree& group) const;

  // The route takes its edges from the tree, if it must, but from no other route.
  void add_route(PricedTree& group, Row row, std::span<const Arc> route) const;
  // The last connection takes its number. The tree stays.
  void remove_route(PricedTree& group, int connection) const;
  // The same, with the branches that led only to its ends.
  void drop(PricedTree& group, int connection) const;
  void prune(PricedTree& group, Vertex leaf) const;
  // What pruning would save at this end, if its connection went.
  [[nodiscard]] double branch_price(const PricedTree& group, Vertex end) const;

  // Grows the tree to a vertex, over free edges whose weights sum to under `limit`.
  bool extend(PricedTree& group, Vertex v, const PerEdge<double>& weights, double limit);
  // The edges of a new tree over the ends, whatever their roles, by Takahashi and Matsuyama's (1980) rule:
  // join the nearest end next. False if there is none.
  bool draw_tree(const PricedTree& group, Vertex root, const PerEdge<double>& weights,
                 std::vector<Edge>& tree);
  void set_tree(PricedTree& group, std::span<const Edge> tree) const;

  [[nodiscard]] Dijkstra& paths() { return paths_; }

 private:
  void set_role(PricedTree& group, Edge edge, Role role) const;
  [[nodiscard]] DestinationGraph::Exit tree_exit(const PricedTree& group, Vertex v, Arc except) const;

  const TwoWayGraph& network_;
  const DestinationGraph& graph_;
  const PerEdge<double>& prices_;
  Dijkstra paths_;
  PerVertex<int> waiting_;
};

}  // namespace hitless::pricing
