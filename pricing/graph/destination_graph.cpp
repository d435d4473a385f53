#include "pricing/graph/destination_graph.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

namespace hitless::pricing {
namespace {

// Lengths are usually written with a few decimals, so one of these scales makes them all whole.
double common_measure(const PerEdge<double>& lengths) {
  constexpr double kLargestWhole = 1e12;  // Far enough below 2^53 to tell a whole number from a near one.
  for (const double scale : {1.0, 1e1, 1e2, 1e3}) {
    std::int64_t measure = 0;
    const bool whole = std::all_of(lengths.begin(), lengths.end(), [&](double length) {
      const double scaled = std::round(length * scale);
      if (scaled > kLargestWhole || scaled / scale != length) return false;
      if (measure != 1) measure = std::gcd(measure, static_cast<std::int64_t>(scaled));
      return true;
    });
    if (whole) return static_cast<double>(measure) / scale;
  }
  return 0;
}

}  // namespace

Incidence protectable_spans(const Network& network, const IdVector<SpanId, bool>& is_bridge) {
  Incidence incidence(network.nodes.size());
  for (const SpanId id : network.spans.ids()) {
    const Span& span = network.spans[id];
    if (is_bridge[id] || span.a == span.b) continue;
    incidence[span.a].push_back(id);
    incidence[span.b].push_back(id);
  }
  return incidence;
}

DestinationGraph::DestinationGraph(const Network& network, const Incidence& incidence, NodeId destination) {
  using Label = std::pair<double, NodeId>;
  std::priority_queue<Label, std::vector<Label>, std::greater<>> queue;
  constexpr Vertex kUnsettled{-1};
  vertices_.assign(network.nodes.size(), kUnsettled);
  IdVector<NodeId, double> least(network.nodes.size(), kInfinity);
  first_exit_.push_back(0);
  for (queue.emplace(0, destination); !queue.empty();) {
    const auto [distance, node] = queue.top();
    queue.pop();
    if (vertices_[node] != kUnsettled) continue;
    const Vertex vertex = vertices_[node] = nodes_.add(node);
    distances_.add(distance);
    first_exit_.push_back(first_exit_.back() + static_cast<int>(incidence[node].size()));
    for (const SpanId id : incidence[node]) {
      const Span& span = network.spans[id];
      const NodeId far = span.far_end(node);
      const double price = network.span_details.empty() ? span.length : network.price_of(id);
      if (const Vertex nearer = vertices_[far]; nearer != kUnsettled) {
        spans_.add(id);
        lengths_.add(price);
        delays_.add(span.length);
        heads_.add(nearer);
        heads_.add(vertex);
      } else if (distance + price < least[far]) {
        queue.emplace(least[far] = distance + price, far);
      }
    }
  }
  exits_.resize(heads_.size());
  std::vector<int> next = first_exit_;
  for (const Arc arc : heads_.ids()) exits_[next[index(tail(arc))]++] = {arc, head(arc)};
  objective_step_ = common_measure(lengths_);
  shortest_path_arcs_.add(kNoArc);
  for (const Vertex v : other_vertices()) {
    const auto is_tight = [&](Exit exit) {
      return exit.head < v && distance(exit.head) + length(exit.arc) == distance(v);
    };
    shortest_path_arcs_.add(std::find_if(exits(v).begin(), exits(v).end(), is_tight)->arc);
  }
}

double round_up(double bound, double step) {
  constexpr double kRounding = 2e-9;  // Twice the tolerance of a proof.
  constexpr double kNearZero = 1e-3;  // In steps. Near 0 the error is that of the terms which cancelled.
  return step == 0 ? bound : std::max(bound, step * std::ceil(bound * (1 - kRounding) / step - kNearZero));
}

}  // namespace hitless::pricing
