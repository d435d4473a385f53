#include "model/graph.h"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/biconnected_components.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>

#include "model/parallel.h"
#include "model/shortest_lengths.h"

namespace hitless {
namespace {

constexpr std::size_t kNodesInMicrosecond = 10;  // In a search for shortest paths.

struct Edge {
  SpanId span{};
  double price = 0;
  bool doubled = false;  // Stands for several parallel spans, and has the price of the cheapest.
  std::size_t block = 0;
};

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property, Edge>;

// Boost's block search wants a simple graph, so loops are left out and parallel spans merged.
Graph simple_graph(const Network& network, const IdVector<SpanId, bool>& removed = {}) {
  Graph graph(network.nodes.size());
  std::map<std::pair<NodeId, NodeId>, Graph::edge_descriptor> edges;
  for (const SpanId id : network.spans.ids()) {
    const Span& span = network.spans[id];
    if (span.a == span.b || (!removed.empty() && removed[id])) continue;
    const auto [found, is_new] = edges.try_emplace(std::minmax(span.a, span.b));
    if (is_new) {
      found->second =
          boost::add_edge(index(span.a), index(span.b), Edge{id, network.price_of(id)}, graph).first;
    } else {
      Edge& edge = graph[found->second];
      edge.price = std::min(edge.price, network.price_of(id));
      edge.doubled = true;
    }
  }
  return graph;
}

// For each demand. Infinite or very large where there is no path.
std::vector<double> find_distances(const Network& network, const std::vector<Demand>& demands) {
  const Graph graph = simple_graph(network);
  const std::size_t nodes = network.nodes.size();
  std::vector<std::vector<std::size_t>> arriving(nodes);
  for (std::size_t i = 0; i < demands.size(); ++i) arriving[index(demands[i].destination)].push_back(i);
  std::vector<double> lengths(demands.size());
  for_each_index(nodes, chunk_for(nodes, nodes * nodes / kNodesInMicrosecond), [&](std::size_t destination) {
    if (arriving[destination].empty()) return;
    std::vector<double> distance(nodes);
    boost::dijkstra_shortest_paths_no_color_map(
        graph, destination, boost::weight_map(boost::get(&Edge::price, graph)).distance_map(distance.data()));
    for (const std::size_t i : arriving[destination]) lengths[i] = distance[index(demands[i].source)];
  });
  return lengths;
}

}  // namespace

IdVector<NodeId, PartId> connected_parts(const Network& network, const IdVector<SpanId, bool>& removed) {
  std::vector<int> numbers(network.nodes.size());
  std::vector<boost::default_color_type> colours(numbers.size());
  boost::connected_components(simple_graph(network, removed), numbers.data(),
                              boost::color_map(colours.data()));
  IdVector<NodeId, PartId> parts;
  for (const int number : numbers) parts.add(PartId{number});
  return parts;
}

IdVector<SpanId, bool> find_bridges(const Network& network) {
  Graph graph = simple_graph(network);
  std::vector<int> block_size(boost::biconnected_components(graph, boost::get(&Edge::block, graph)));
  const auto edges = boost::make_iterator_range(boost::edges(graph));
  for (const auto& edge : edges) ++block_size[graph[edge].block];
  IdVector<SpanId, bool> bridges(network.spans.size(), false);
  for (const auto& edge : edges) {
    bridges[graph[edge].span] = block_size[graph[edge].block] == 1 && !graph[edge].doubled;
  }
  return bridges;
}

std::vector<NodeId> nodes_along(const Network& network, NodeId from, const std::vector<SpanId>& spans) {
  std::vector<NodeId> nodes{from};
  nodes.reserve(spans.size() + 1);
  for (const SpanId span : spans) nodes.push_back(network.spans[span].far_end(nodes.back()));
  return nodes;
}

std::optional<NodeId> end_of(const Network& network, NodeId from, const std::vector<SpanId>& spans) {
  for (const SpanId id : spans) {
    if (!network.spans.contains(id) || !network.spans[id].touches(from)) return std::nullopt;
    from = network.spans[id].far_end(from);
  }
  return spans.empty() ? std::nullopt : std::optional(from);
}

std::vector<double> shortest_lengths(const Network& network, const std::vector<Demand>& demands) {
  return find_distances({.nodes = network.nodes, .spans = network.spans}, demands);
}

double working_cost(const Network& network) {
  const std::vector<double> distances = find_distances(network, network.demands);
  double total = 0;
  for (std::size_t i = 0; i < distances.size(); ++i) {
    if (const Units units = network.demands[i].units; units > 0)
      total += static_cast<double>(units) * distances[i];
  }
  return total;
}

}  // namespace hitless
