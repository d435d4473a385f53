#include "pricing/two_way/tree_group.h"

#include <algorithm>
#include <bitset>
#include <numeric>

namespace hitless::pricing {
namespace {

using VertexList = boost::container::small_vector<Vertex, 64>;

Rows sorted_rows(const TreeRoles& group) {
  Rows rows(group.rows.begin(), group.rows.end());
  std::sort(rows.begin(), rows.end());
  return rows;
}

double two_way_cost(const DestinationGraph& graph, const TreeRoles& group) {
  double length = 0;
  for (const Edge edge : graph.edges()) length += group.roles[edge] == kFreeEdge ? 0 : graph.lengths()[edge];
  return 2 * length;
}

VertexList piece_at(const DestinationGraph& graph, const TreeRoles& group, const PairFailure& failure,
                    Vertex start) {
  VertexList piece{start};
  boost::container::small_vector<Arc, 64> way_back{kNoArc};
  for (std::size_t next = 0; next < piece.size(); ++next) {
    for (const auto& [arc, head] : graph.exits(piece[next])) {
      if (group.roles[edge_of(arc)] != kTreeEdge || arc == way_back[next] ||
          std::ranges::binary_search(failure.edges, edge_of(arc)))
        continue;
      piece.push_back(head);
      way_back.push_back(reverse(arc));
    }
  }
  return piece;
}

bool survives_one(const TwoWayGraph& network, const TreeRoles& group, const PairFailure& failure) {
  std::bitset<route_role(kMaxConnections)> is_hit;
  for (const Edge edge : failure.edges) is_hit.set(group.roles[edge]);
  is_hit.reset(kFreeEdge);
  if (is_hit.count() == 1) return true;
  for (int i = 0; i < group.size(); ++i) {
    const auto [a, b] = network.ends[group.rows[i]];
    if (!is_hit[route_role(i)] || failure.separates(a, b)) continue;
    if (!is_hit[kTreeEdge]) return false;
    const VertexList piece = piece_at(network.graph, group, failure, a);
    for (int j = 0; j < group.size(); ++j) {
      const auto [c, d] = network.ends[group.rows[j]];
      const auto inside = std::ranges::count(piece, c) + std::ranges::count(piece, d);
      if (j == i ? inside != 2 : inside == 1 || (inside == 2 && is_hit[route_role(j)])) return false;
    }
  }
  return true;
}

using Delays = boost::container::small_vector<double, 64>;

void spread_delay(const DestinationGraph& graph, const TreeRoles& group, Vertex at, Arc back, Delays& away) {
  for (const auto& [arc, head] : graph.exits(at)) {
    if (group.roles[edge_of(arc)] != kTreeEdge || arc == back) continue;
    away[index(head)] = away[index(at)] + graph.delay(arc);
    spread_delay(graph, group, head, reverse(arc), away);
  }
}

}  // namespace

std::optional<int> find_late(const TwoWayGraph& network, const TreeRoles& group) {
  if (network.longest.empty()) return std::nullopt;
  Delays routes(group.size());
  for (const Edge edge : network.graph.edges()) {
    if (group.roles[edge] > kTreeEdge)
      routes[connection_of(group.roles[edge])] += network.graph.delay(inward_arc(edge));
  }
  Delays away(network.graph.vertex_count());
  for (const Row row : group.rows) {
    for (std::size_t side = 0; side < 2; ++side) {
      double slowest = network.longest[row].at(side);
      if (slowest == kInfinity) continue;
      away[index(network.ends[row].at(side))] = 0;
      spread_delay(network.graph, group, network.ends[row].at(side), kNoArc, away);
      int late = -1;
      for (int i = 0; i < group.size(); ++i) {
        const auto [a, b] = network.ends[group.rows[i]];
        if (const double wait = routes[i] + std::max(away[index(a)], away[index(b)]); wait > slowest)
          std::tie(late, slowest) = std::pair(i, wait);
      }
      if (late >= 0) return late;
    }
  }
  return std::nullopt;
}

bool survives(const TwoWayGraph& network, const TreeRoles& group) {
  return !find_late(network, group) &&
         std::ranges::all_of(network.failures.all(), [&](const PairFailure& failure) {
           return survives_one(network, group, failure);
         });
}

TreeColumn::TreeColumn(const TwoWayGraph& network, const TreeRoles& group)
    : Column(sorted_rows(group), two_way_cost(network.graph, group)) {
  boost::container::small_vector<Role, 18> renumbered{kFreeEdge, kTreeEdge};
  for (int i = 0; i < group.size(); ++i) {
    const auto first = std::lower_bound(rows.begin(), rows.end(), group.rows[i]) - rows.begin();
    const auto repeats = std::count(group.rows.begin(), group.rows.begin() + i, group.rows[i]);
    renumbered.push_back(route_role(static_cast<int>(first + repeats)));
  }
  uses_.reserve(group.roles.size() - std::count(group.roles.begin(), group.roles.end(), kFreeEdge));
  for (const Edge edge : group.roles.ids()) {
    if (group.roles[edge] != kFreeEdge) uses_.push_back({edge, renumbered[group.roles[edge]]});
  }
}

ArcList TreeColumn::link_loads() const {
  ArcList arcs;
  for (const Use& use : uses_) arcs.insert(arcs.end(), {inward_arc(use.edge), reverse(inward_arc(use.edge))});
  return arcs;
}

void TreeColumn::unpack(TreeRoles& group, int edge_count) const {
  group.rows.assign(rows.begin(), rows.end());
  group.roles.assign(edge_count, kFreeEdge);
  for (const Use& use : uses_) group.roles[use.edge] = use.role;
}

TreeGroup TreeColumn::to_group(const TwoWayGraph& network, Units count) const {
  const DestinationGraph& graph = network.graph;
  TreeRoles group;
  unpack(group, graph.edge_count());
  TreeGroup result{count};
  for (const Use& use : uses_) {
    if (use.role == kTreeEdge) result.tree.push_back(graph.span(use.edge));
  }
  std::sort(result.tree.begin(), result.tree.end());
  for (int i = 0; i < group.size(); ++i) {
    const auto [from, to] = network.ends[rows[i]];
    Connection& connection = result.connections.emplace_back(Connection{graph.node(from)});
    for (Vertex at = from; at != to;) {
      const auto [arc, head] = *std::ranges::find(
          graph.exits(at), route_role(i),
          [&](const DestinationGraph::Exit& exit) { return group.roles[edge_of(exit.arc)]; });
      group.roles[edge_of(arc)] = kFreeEdge;
      connection.spans.push_back(graph.span(edge_of(arc)));
      at = head;
    }
  }
  return result;
}

}  // namespace hitless::pricing
