#include "pricing/two_way/tree_editor.h"

#include <algorithm>
#include <numeric>

namespace hitless::pricing {

double PricedTree::price() const {
  return std::accumulate(route_prices.begin(), route_prices.end(), tree_price);
}

void TreeEditor::clear(PricedTree& group) const {
  group.rows.clear();
  group.route_prices.clear();
  group.roles.assign(graph_.edge_count(), kFreeEdge);
  group.ends.assign(graph_.vertex_count(), 0);
  group.degree.assign(graph_.vertex_count(), 0);
  group.tree_price = 0;
}

void TreeEditor::load(PricedTree& group, const TreeColumn& column) const {
  clear(group);
  column.unpack(group, graph_.edge_count());
  group.route_prices.assign(group.size(), 0);
  for (const Row row : group.rows) {
    for (const Vertex end : network_.ends[row]) ++group.ends[end];
  }
  for (const Edge edge : graph_.edges()) {
    const Role role = std::exchange(group.roles[edge], kFreeEdge);
    if (role == kFreeEdge) continue;
    set_role(group, edge, role);
    if (role != kTreeEdge) group.route_prices[connection_of(role)] += prices_[edge];
  }
}

void TreeEditor::set_role(PricedTree& group, Edge edge, Role role) const {
  const int change = (role == kTreeEdge ? 1 : 0) - (group.roles[edge] == kTreeEdge ? 1 : 0);
  group.roles[edge] = role;
  group.tree_price += change * prices_[edge];
  group.degree[graph_.head(inward_arc(edge))] += change;
  group.degree[graph_.tail(inward_arc(edge))] += change;
}

void TreeEditor::add_route(PricedTree& group, Row row, std::span<const Arc> route) const {
  double price = 0;
  for (const Arc arc : route) {
    set_role(group, edge_of(arc), route_role(group.size()));
    price += prices_[edge_of(arc)];
  }
  group.rows.push_back(row);
  group.route_prices.push_back(price);
  for (const Vertex end : network_.ends[row]) ++group.ends[end];
}

void TreeEditor::remove_route(PricedTree& group, int connection) const {
  const Role gone = route_role(connection);
  const Role last = route_role(group.size() - 1);
  for (Role& role : group.roles) role = role == gone ? kFreeEdge : role == last ? gone : role;
  for (const Vertex end : network_.ends[group.rows[connection]]) --group.ends[end];
  group.rows[connection] = group.rows.back();
  group.route_prices[connection] = group.route_prices.back();
  group.rows.pop_back();
  group.route_prices.pop_back();
}

void TreeEditor::drop(PricedTree& group, int connection) const {
  const Row row = group.rows[connection];
  remove_route(group, connection);
  for (const Vertex end : network_.ends[row]) prune(group, end);
}

DestinationGraph::Exit TreeEditor::tree_exit(const PricedTree& group, Vertex v, Arc except) const {
  return *std::ranges::find_if(graph_.exits(v), [&](const DestinationGraph::Exit& exit) {
    return group.roles[edge_of(exit.arc)] == kTreeEdge && exit.arc != except;
  });
}

void TreeEditor::prune(PricedTree& group, Vertex leaf) const {
  while (group.degree[leaf] == 1 && group.ends[leaf] == 0) {
    const auto [arc, head] = tree_exit(group, leaf, kNoArc);
    set_role(group, edge_of(arc), kFreeEdge);
    leaf = head;
  }
}

double TreeEditor::branch_price(const PricedTree& group, Vertex end) const {
  if (group.degree[end] != 1 || group.ends[end] != 1) return 0;
  DestinationGraph::Exit step = tree_exit(group, end, kNoArc);
  double price = prices_[edge_of(step.arc)];
  while (group.degree[step.head] == 2 && group.ends[step.head] == 0) {
    step = tree_exit(group, step.head, reverse(step.arc));
    price += prices_[edge_of(step.arc)];
  }
  return price;
}

bool TreeEditor::extend(PricedTree& group, Vertex v, const PerEdge<double>& weights, double limit) {
  if (group.reaches(v)) return true;
  const auto weight = [&](Arc arc, Vertex /*head*/) {
    return group.roles[edge_of(arc)] == kFreeEdge ? weights[edge_of(arc)] : kInfinity;
  };
  paths_.start_at(v);
  const std::optional<Vertex> joint = paths_.run(
      weight, [&](Vertex u) { return group.reaches(u); }, limit);
  if (joint) paths_.trace_back(*joint, [&](Arc arc) { set_role(group, edge_of(arc), kTreeEdge); });
  return joint.has_value();
}

bool TreeEditor::draw_tree(const PricedTree& group, Vertex root, const PerEdge<double>& weights,
                           std::vector<Edge>& tree) {
  tree.clear();
  waiting_ = group.ends;
  waiting_[root] = 0;
  auto left = std::ranges::count_if(waiting_, [](int ends) { return ends > 0; });
  for (paths_.start_at(root); left > 0;) {
    const std::optional<Vertex> nearest =
        paths_.run([&](Arc arc, Vertex /*head*/) { return weights[edge_of(arc)]; },
                   [&](Vertex v) { return waiting_[v] > 0; });
    if (!nearest) return false;
    paths_.trace_back(*nearest, [&](Arc arc) {
      tree.push_back(edge_of(arc));
      paths_.add_start(graph_.head(arc));
      if (std::exchange(waiting_[graph_.head(arc)], 0) > 0) --left;
    });
  }
  return true;
}

void TreeEditor::set_tree(PricedTree& group, std::span<const Edge> tree) const {
  for (Role& role : group.roles) role = role == kTreeEdge ? kFreeEdge : role;
  std::fill(group.degree.begin(), group.degree.end(), 0);
  group.tree_price = 0;
  for (const Edge edge : tree) set_role(group, edge, kTreeEdge);
}

}  // namespace hitless::pricing
