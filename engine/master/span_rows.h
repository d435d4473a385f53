// Rows that limit the load on each span, for a ProximalLp whose columns load both directions alike. Their
// multipliers are tolls, which pricing sees as higher prices.
#pragma once

#include <algorithm>

#include "pricing/graph/destination_graph.h"

namespace hitless::engine {

struct SpanRows {
  pricing::PerEdge<double> prices;  // Of one direction.
  pricing::PerEdge<double> room;    // Infinite where there is no row. With none at all, it is empty.
  double ceiling = 0;               // On a toll, and so the cost of a unit of overflow.

  [[nodiscard]] bool empty() const { return room.empty(); }
  [[nodiscard]] double toll(double multiplier) const { return std::clamp(multiplier, 0.0, ceiling); }
};

}  // namespace hitless::engine
