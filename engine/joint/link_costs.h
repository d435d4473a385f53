// What link loads cost under the limits that couple destinations. Capacity is bought for each link, or under
// duplex for each span. A unit over a capacity is allowed, at a penalty, so that there is always a solution.
#pragma once

#include <span>
#include <vector>

#include "model/limits.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::engine {

// By link: twice its span, and 1 more if it leaves end b.
using LinkValues = std::vector<double>;

struct LinkCosts {
  struct Purchase {
    SpanId span{};
    std::vector<int> links;
    double price = 0;
    double capacity = pricing::kInfinity;

    [[nodiscard]] double largest(const LinkValues& loads) const;
  };

  // Bridges are left out, since their loads are fixed.
  LinkCosts(const Network& network, const Limits& limits, const IdVector<SpanId, bool>& is_bridge);

  // With nothing to pay but 1 for each unit that a span lacks.
  [[nodiscard]] LinkCosts for_shortfall() const;

  [[nodiscard]] double cost(const LinkValues& loads) const;  // With the penalties.
  [[nodiscard]] double overflow(const LinkValues& loads) const;
  [[nodiscard]] LinkValues own_prices() const;

  // Lowers prices that sum to more than a unit can cost, and returns the least of cost(x) - prices . x over
  // all loads x. With the least that each destination can cost at those prices, that is a Lagrangian bound.
  double conjugate(LinkValues& prices) const;

  std::vector<Purchase> purchases;
  int link_count = 0;
  double module = 1;
  double penalty = 1;
};

// The numbers of a graph's arcs as links.
[[nodiscard]] IdVector<pricing::Arc, int> links_of(const Network& network,
                                                   const pricing::DestinationGraph& graph);
[[nodiscard]] pricing::ArcValues on_arcs(const LinkValues& values, const IdVector<pricing::Arc, int>& links);

}  // namespace hitless::engine
