#include "live/disjoint_routes.h"

#include <limits>
#include <utility>

namespace hitless::live {
namespace {

class UnitFlow {
 public:
  UnitFlow(const Network& network, LinkWeights weights)
      : network_(network), weights_(std::move(weights)), tails_(network.spans.size(), kUnused) {}

  // Bellman and Ford's method, since undoing a span weighs less than nothing.
  bool augment(const Demand& leg) {
    distances_.assign(network_.nodes.size(), kFar);
    arrivals_.assign(network_.nodes.size(), SpanId{});
    distances_[leg.source] = 0;
    for (bool changed = true; std::exchange(changed, false);) {
      for (const SpanId id : weights_.ids()) {
        changed = relax(id, 0) || changed;
        changed = relax(id, 1) || changed;
      }
    }
    if (distances_[leg.destination] == kFar) return false;
    for (NodeId at = leg.destination; at != leg.source;) {
      const SpanId id = arrivals_[at];
      at = network_.spans[id].far_end(at);
      tails_[id] = tails_[id] == kUnused ? at : kUnused;
    }
    return true;
  }

  // A flow of least weight has no cycle, so any walk along it is a route.
  std::vector<SpanId> take_route(const Demand& leg) {
    std::vector<SpanId> route;
    for (NodeId at = leg.source; at != leg.destination;) {
      for (const SpanId id : tails_.ids()) {
        if (tails_[id] != at) continue;
        tails_[route.emplace_back(id)] = kUnused;
        at = network_.spans[id].far_end(at);
      }
    }
    return route;
  }

 private:
  static constexpr NodeId kUnused{-1};
  static constexpr std::int64_t kFar = std::numeric_limits<std::int64_t>::max();

  bool relax(SpanId id, std::size_t side) {
    const Span& span = network_.spans[id];
    const NodeId from = side == 0 ? span.a : span.b;
    const NodeId to = span.far_end(from);
    const bool undoes = tails_[id] == to;
    if (distances_[from] == kFar || tails_[id] == from || (!undoes && weights_[id][side] == kClosedLink))
      return false;
    const std::int64_t distance = distances_[from] + (undoes ? -weights_[id][1 - side] : weights_[id][side]);
    if (distance >= distances_[to]) return false;
    distances_[to] = distance;
    arrivals_[to] = id;
    return true;
  }

  const Network& network_;
  LinkWeights weights_;
  IdVector<SpanId, NodeId> tails_;  // Where the flow enters each span.
  IdVector<NodeId, std::int64_t> distances_;
  IdVector<NodeId, SpanId> arrivals_;
};

}  // namespace

Routes disjoint_routes(const Network& network, LinkWeights weights, const Demand& leg, int count) {
  UnitFlow flow(network, std::move(weights));
  for (int i = 0; i < count; ++i) {
    if (!flow.augment(leg)) return {};
  }
  Routes routes(count);
  for (std::vector<SpanId>& route : routes) route = flow.take_route(leg);
  return routes;
}

}  // namespace hitless::live
