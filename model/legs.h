// Nothing can protect a bridge. A demand that crosses bridges is cut there into legs, each an ordinary
// demand to the node where it leaves its part of the network, and the bridge carries the units once.
#pragma once

#include <span>
#include <vector>

#include "model/network.h"

namespace hitless {

struct BridgeLoad {
  SpanId span{};
  NodeId from{};
  Units units = 0;
  auto operator<=>(const BridgeLoad&) const = default;
};

struct Legs {
  IdVector<SpanId, bool> is_bridge;
  std::vector<Demand> demands;      // One for each pair with traffic, by destination and then by source.
  std::vector<BridgeLoad> bridges;  // One for each loaded direction, in order.

  [[nodiscard]] std::vector<std::span<const Demand>> by_destination() const;
};

// Throws InputError if a demand has no route.
[[nodiscard]] Legs split_at_bridges(const Network& network);

[[nodiscard]] double bridge_cost(const Network& network, const std::vector<BridgeLoad>& loads);

}  // namespace hitless
