#include "pricing/xor/systematic.h"

#include <algorithm>
#include <cassert>
#include <cstdint>
#include <utility>

namespace hitless::pricing {
namespace {

// Follows one path of the flow to the destination, and takes it out.
template <class Visit>
void take_path(const DestinationGraph& graph, PerEdge<Arc>& flow, Vertex from, const Visit& visit) {
  while (from != kDestination) {
    const auto exits = graph.exits(from);
    const auto exit = std::find_if(exits.begin(), exits.end(),
                                   [&](DestinationGraph::Exit e) { return flow[edge_of(e.arc)] == e.arc; });
    assert(exit != exits.end());
    flow[edge_of(exit->arc)] = kNoArc;
    visit(exit->arc);
    from = exit->head;
  }
}

// For each vertex that the edges connect to the destination, the first arc of a path there.
PerVertex<Arc> orient(const DestinationGraph& graph, const PerEdge<std::uint8_t>& edges) {
  PerVertex<Arc> toward(graph.vertex_count(), kNoArc);
  boost::container::small_vector<Vertex, 64> reached{kDestination};
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (const auto& [arc, v] : graph.exits(reached[i])) {
      if (edges[edge_of(arc)] == 0 || v == kDestination || toward[v] != kNoArc) continue;
      toward[v] = reverse(arc);
      reached.push_back(v);
    }
  }
  return toward;
}

}  // namespace

XorGroup systematic_group(const DestinationGraph& graph, const Sources& sources, PerEdge<Arc> primaries,
                          std::span<const Edge> parity, Vertex trunk) {
  PerEdge<std::uint8_t> in_tree(graph.edge_count(), 0);
  for (const Edge edge : parity) in_tree[edge] = 1;
  take_path(graph, primaries, trunk, [&](Arc arc) { in_tree[edge_of(arc)] = 1; });
  const PerVertex<Arc> toward = orient(graph, in_tree);

  XorGroup group{sources, 0, {}, /*systematic=*/true};
  boost::container::small_vector<Hop, 128> hops;
  for (int signal = 0; signal < std::ssize(sources); ++signal) {
    take_path(graph, primaries, sources[signal], [&](Arc arc) {
      hops.push_back({arc, signal, signal + 1});
      group.cost += graph.length(arc);
    });
    for (Vertex v = sources[signal]; v != kDestination; v = graph.head(toward[v])) {
      hops.push_back({toward[v], signal, kParity});
      if (std::exchange(in_tree[edge_of(toward[v])], 0) != 0) group.cost += graph.length(toward[v]);
    }
  }
  group.hops.assign(hops.begin(), hops.end());
  return group;
}

}  // namespace hitless::pricing
