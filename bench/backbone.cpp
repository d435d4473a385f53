#include "bench/backbone.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <string>
#include <tuple>
#include <vector>

#include "model/graph.h"
#include "model/traffic.h"

namespace hitless::bench {
namespace {

constexpr std::uint64_t kWidth = 3000;  // In km.
constexpr std::uint64_t kHeight = 2000;

double squared_distance(const Node& a, const Node& b) {
  const double x = a.plane->x - b.plane->x;
  const double y = a.plane->y - b.plane->y;
  return x * x + y * y;
}

// Every pair, by how many cities lie in the circle that it spans, and then by length. Those with none are the
// Gabriel graph, which real backbones resemble.
std::vector<Span> candidate_spans(const Network& network) {
  std::vector<std::tuple<int, double, NodeId, NodeId>> pairs;
  for (const NodeId a : network.nodes.ids()) {
    for (const NodeId b : IdRange<NodeId>(0, index(a))) {
      const double across = squared_distance(network.nodes[a], network.nodes[b]);
      const auto inside = std::count_if(network.nodes.begin(), network.nodes.end(), [&](const Node& city) {
        return squared_distance(city, network.nodes[a]) + squared_distance(city, network.nodes[b]) < across;
      });
      pairs.emplace_back(inside, across, b, a);
    }
  }
  std::sort(pairs.begin(), pairs.end());
  std::vector<Span> spans;
  spans.reserve(pairs.size());
  for (const auto& [inside, across, a, b] : pairs) spans.push_back({a, b, std::ceil(std::sqrt(across))});
  return spans;
}

int count_parts(const IdVector<NodeId, PartId>& parts) {
  return 1 + index(*std::max_element(parts.begin(), parts.end()));
}

IdVector<NodeId, PartId> bridgeless_parts(const Network& network) {
  return connected_parts(network, find_bridges(network));
}

}  // namespace

Network generate_backbone(const BackboneShape& shape) {
  std::mt19937_64 random(shape.seed);
  Network network;
  network.name = "backbone-" + std::to_string(shape.nodes);
  for (int i = 0; i < shape.nodes; ++i) {
    const Point place{static_cast<double>(random() % kWidth), static_cast<double>(random() % kHeight)};
    network.nodes.add({.name = "N" + std::to_string(i), .plane = place});
  }
  // Take more spans than are wanted, then any that remove a bridge, and thin them out at random.
  std::vector<Span> spans;
  const auto parts_with = [&](const std::vector<Span>& chosen) {
    network.spans = {};
    for (const Span& span : chosen) network.spans.add(span);
    return bridgeless_parts(network);
  };
  IdVector<NodeId, PartId> parts = parts_with(spans);
  for (const Span& span : candidate_spans(network)) {
    if (std::ssize(spans) >= shape.spans + shape.nodes / 4 && parts[span.a] == parts[span.b]) continue;
    spans.push_back(span);
    parts = parts_with(spans);
  }
  for (int tries = 0; std::ssize(spans) > shape.spans && tries < 20 * shape.nodes; ++tries) {
    std::vector<Span> fewer = spans;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(random() % fewer.size()));
    if (count_parts(parts_with(fewer)) == 1) spans = fewer;
  }
  parts_with(spans);
  network.demands = gravity_traffic(network, shape.units, shape.seed);
  return network;
}

}  // namespace hitless::bench
