// Nothing can protect a bridge. A demand that crosses bridges is cut there into legs, each an ordinary
// demand to the node where it leaves its part of the network, and the bridge carries the units once.
#pragma once

#include <span>
#include <vector>

#include <boost/container/small_vector.hpp>

#include "hitless/plan.h"
#include "model/graph.h"

namespace hitless {

// How one demand crosses the network.
struct Itinerary {
  boost::container::small_vector<Demand, 2> legs;
  boost::container::small_vector<BridgeLoad, 2> bridges;
};

// Shrink each bridgeless part to a point, and the bridges form a forest.
class BridgeForest {
 public:
  // The network must outlive it.
  explicit BridgeForest(const Network& network);

  [[nodiscard]] const IdVector<SpanId, bool>& is_bridge() const { return is_bridge_; }
  // Throws InputError if there is no route.
  [[nodiscard]] Itinerary itinerary(const Demand& demand) const;

 private:
  struct TreeNode {
    int depth = -1;
    PartId root{};
    PartId parent{};
    SpanId bridge{};  // To the parent.
  };

  // The bridges between two connected nodes, in order.
  [[nodiscard]] std::vector<SpanId> crossings(NodeId source, NodeId destination) const;

  const Network& network_;
  IdVector<SpanId, bool> is_bridge_;
  IdVector<NodeId, PartId> part_;
  IdVector<PartId, TreeNode> tree_;
};

struct Legs {
  IdVector<SpanId, bool> is_bridge;
  std::vector<Demand> demands;      // One for each pair with traffic, by destination and then by source.
  std::vector<BridgeLoad> bridges;  // One for each loaded direction, in order.

  [[nodiscard]] std::vector<std::span<const Demand>> by_destination() const;
};

// Throws InputError if a demand has no route.
[[nodiscard]] Legs split_at_bridges(const Network& network);

// Throws UnprotectableError if there are any loads.
void refuse_bridges(const Network& network, std::span<const BridgeLoad> loads);

}  // namespace hitless
