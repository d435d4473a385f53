#include "tests/support/networks.h"

#include <algorithm>
#include <functional>

#include "engine/schemes/scheme_solver.h"
#include "io/files.h"
#include "model/graph.h"
#include "model/legs.h"
#include "model/verifier.h"
#include "pricing/xor/streams.h"
#include "pricing/xor/xor_column.h"
#include "pricing/xor/xor_pricer.h"

namespace hitless::test {

Network make_network(int nodes, const std::vector<std::tuple<int, int, double>>& spans,
                     const std::vector<std::tuple<int, int, Units>>& demands) {
  Network network;
  network.name = "test";
  for (int i = 0; i < nodes; ++i) network.nodes.add({.name = "n" + std::to_string(i)});
  for (const auto& [a, b, length] : spans) network.spans.add({NodeId{a}, NodeId{b}, length});
  for (const auto& [from, to, units] : demands) network.demands.push_back({NodeId{from}, NodeId{to}, units});
  return network;
}

// Every bridgeless graph is built from a point by adding ears: paths between nodes already there.
Network random_multigraph(Random& random, int nodes, int spans, int max_units) {
  Network network = make_network(nodes, {});
  const int kind = random.between(0, 3);
  const auto join = [&](int a, int b) {
    const double whole = random.between(kind == 0 ? 1 : 0, kind == 0 ? 1 : kind == 1 ? 2 : 30);
    network.spans.add({NodeId{a}, NodeId{b}, kind == 3 && whole > 2 ? random.real(0.1, 9) : whole});
  };
  for (int reached = 1; reached < nodes;) {
    const int old = reached;
    const bool last_ear = network.spans.size() + (nodes - reached) + 1 >= spans;
    int at = random.between(0, old - 1);
    for (int left = last_ear ? nodes - old : random.between(1, nodes - old); left > 0; --left) {
      join(at, reached);
      at = reached++;
    }
    join(at, random.between(0, old - 1));
  }
  while (network.spans.size() < spans) {
    const int a = random.one_in(2) ? 0 : random.between(0, nodes - 1);
    join(a, (a + random.between(1, nodes - 1)) % nodes);
  }
  for (int source = 1; source < nodes; ++source) {
    if (source == nodes - 1 || !random.one_in(5))
      network.demands.push_back({NodeId{source}, NodeId{0}, random.between(1, max_units)});
  }
  return network;
}

Network random_necked_graph(Random& random, int degree) {
  Network network = make_network(8, {}, {{6, 0, random.between(1, 3)}, {7, 0, random.between(1, 3)}});
  const auto join = [&](int a, int b, int longest) {
    network.spans.add({NodeId{a}, NodeId{b}, static_cast<double>(random.between(0, longest))});
  };
  for (int link = 0; link < degree; ++link) join(0, link % 3 + 1, 60);
  for (const auto& [a, b] : {std::pair(1, 3), {2, 3}, {1, 4}, {2, 5}, {4, 7}, {5, 7}}) join(a, b, 5);
  for (const int other : {4, 5, 7}) join(6, other, 60);
  return network;
}

Instance instance_of(const Network& network, std::optional<int> max_group) {
  const Legs legs = split_at_bridges(network);
  Instance instance(network, pricing::protectable_spans(network, legs.is_bridge), legs.demands,
                    {.max_group = max_group});
  for (const Scheme scheme : {Scheme::kSdc, Scheme::kNsdc, Scheme::kCdc})
    instance.scopes[scheme] =
        xor_scope(instance.graph, instance.sources, scheme, engine::xor_codes().max_signals(instance));
  for (const pricing::Vertex source : instance.sources)
    instance.pair_groups.push_back(*xor_group_of(*instance.pairs[row_of(source)]));
  return instance;
}

std::vector<std::string> faults_of(const Network& network, const pricing::DestinationGraph& graph,
                                   const pricing::XorGroup& column, Scheme scheme) {
  Plan plan{.scheme = scheme, .network = network, .cost = column.cost};
  const NodeId destination = graph.node(pricing::kDestination);
  plan.network.demands.clear();
  for (const pricing::Vertex source : column.sources)
    plan.network.demands.push_back({graph.node(source), destination, 1});
  plan.working_cost = plan.lower_bound = working_cost(plan.network);
  plan.destinations.push_back({destination, column.cost, 0, false, 0, {to_group(graph, column, 1)}});
  return find_faults(plan);
}

std::vector<std::vector<SpanId>> simple_routes(const Network& network, NodeId from, NodeId to) {
  std::vector<std::vector<SpanId>> routes;
  std::vector<SpanId> route;
  std::vector<NodeId> visited;
  const std::function<void(NodeId)> visit = [&](NodeId at) {
    if (at == to) return routes.push_back(route);
    if (std::ranges::count(visited, at) > 0) return;
    visited.push_back(at);
    for (const SpanId id : network.spans.ids()) {
      if (!network.spans[id].touches(at)) continue;
      route.push_back(id);
      visit(network.spans[id].far_end(at));
      route.pop_back();
    }
    visited.pop_back();
  };
  visit(from);
  return routes;
}

std::string source_path(const std::string& relative) { return HITLESS_SOURCE_DIR "/" + relative; }
std::string source_text(const std::string& relative) { return io::read_file(source_path(relative)); }

}  // namespace hitless::test
