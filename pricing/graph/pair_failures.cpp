#include "pricing/graph/pair_failures.h"

#include <algorithm>
#include <map>
#include <set>

namespace hitless::pricing {
namespace {

PerVertex<int> parts_without(const DestinationGraph& graph, const std::vector<Edge>& edges) {
  PerVertex<int> part(graph.vertex_count(), -1);
  int largest = 0;
  std::size_t most = 0;
  for (const Vertex root : graph.vertices()) {
    if (part[root] >= 0) continue;
    part[root] = index(root) + 1;
    std::vector<Vertex> reached{root};
    for (std::size_t next = 0; next < reached.size(); ++next) {
      for (const auto& [arc, head] : graph.exits(reached[next])) {
        if (part[head] >= 0 || std::ranges::binary_search(edges, edge_of(arc))) continue;
        part[head] = part[root];
        reached.push_back(head);
      }
    }
    if (reached.size() > most) std::tie(largest, most) = std::pair(part[root], reached.size());
  }
  std::replace(part.begin(), part.end(), largest, 0);
  return part;
}

}  // namespace

PairFailures::PairFailures(const DestinationGraph& graph, std::span<const Failure> listed)
    : taking_(graph.edge_count()) {
  std::map<SpanId, Edge> edge_of_span;
  for (const Edge edge : graph.edges()) edge_of_span.emplace(graph.span(edge), edge);
  std::set<std::vector<Edge>> different;
  for (const Failure& failure : listed) {
    std::vector<Edge> edges;
    for (const SpanId span : failure.spans) {
      if (const auto found = edge_of_span.find(span); found != edge_of_span.end())
        edges.push_back(found->second);
    }
    std::sort(edges.begin(), edges.end());
    if (edges.size() > 1) different.insert(std::move(edges));
  }
  all_.reserve(different.size());
  for (const std::vector<Edge>& edges : different) {
    for (const Edge edge : edges) taking_[edge].push_back(static_cast<int>(all_.size()));
    all_.push_back({edges, parts_without(graph, edges)});
  }
}

}  // namespace hitless::pricing
