#include "engine/joint/link_costs.h"

#include <algorithm>
#include <cmath>

namespace hitless::engine {
namespace {

constexpr double kPenaltyPerNetwork = 20;  // A unit over a capacity costs so many units on every span.

}  // namespace

double LinkCosts::Purchase::largest(const LinkValues& loads) const {
  return std::max(loads[links.front()], loads[links.back()]);
}

LinkCosts::LinkCosts(const Network& network, const Limits& limits, const IdVector<SpanId, bool>& is_bridge)
    : link_count(2 * network.spans.size()), module(static_cast<double>(limits.module)) {
  double total = 0;
  for (const SpanId id : network.spans.ids()) {
    if (is_bridge[id]) continue;
    const std::optional<Units> units = capacity_of(network, limits, id);
    const double capacity = units ? static_cast<double>(*units) : pricing::kInfinity;
    const int link = 2 * index(id);
    if (limits.duplex) {
      purchases.push_back({id, {link, link + 1}, 2 * network.price_of(id), capacity});
    } else {
      for (const int own : {link, link + 1}) purchases.push_back({id, {own}, network.price_of(id), capacity});
    }
    total += network.price_of(id);
  }
  if (total > 0) penalty = kPenaltyPerNetwork * total;
}

LinkCosts LinkCosts::for_shortfall() const {
  LinkCosts lacking = *this;
  lacking.module = lacking.penalty = 1;
  lacking.purchases.clear();
  for (const Purchase& own : purchases) {
    const int link = own.links.front();
    if (link % 2 == 0) lacking.purchases.push_back({own.span, {link, link + 1}, 0, own.capacity});
  }
  return lacking;
}

double LinkCosts::cost(const LinkValues& loads) const {
  double total = penalty * overflow(loads);
  for (const Purchase& own : purchases) total += own.price * module * std::ceil(own.largest(loads) / module);
  return total;
}

double LinkCosts::overflow(const LinkValues& loads) const {
  double units = 0;
  for (const Purchase& own : purchases) units += std::max(0.0, own.largest(loads) - own.capacity);
  return units;
}

LinkValues LinkCosts::own_prices() const {
  LinkValues prices(link_count);
  for (const Purchase& own : purchases) {
    for (const int link : own.links) prices[link] = own.price / static_cast<double>(own.links.size());
  }
  return prices;
}

double LinkCosts::conjugate(LinkValues& prices) const {
  double least = 0;
  for (const Purchase& own : purchases) {
    double sum = 0;
    for (const int link : own.links) sum += prices[link];
    const bool has_capacity = own.capacity < pricing::kInfinity;
    const double most = own.price + (has_capacity ? penalty : 0);
    for (const int link : own.links) prices[link] *= sum > most ? most / sum : 1;
    if (has_capacity) least -= own.capacity * std::max(0.0, std::min(sum, most) - own.price);
  }
  return least;
}

IdVector<pricing::Arc, int> links_of(const Network& network, const pricing::DestinationGraph& graph) {
  IdVector<pricing::Arc, int> links;
  for (const pricing::Arc arc : graph.arcs()) {
    const auto [span, from] = graph.link(arc);
    links.add(2 * index(span) + (from == network.spans[span].a ? 0 : 1));
  }
  return links;
}

pricing::ArcValues on_arcs(const LinkValues& values, const IdVector<pricing::Arc, int>& links) {
  pricing::ArcValues own;
  for (const int link : links) own.add(values[link]);
  return own;
}

}  // namespace hitless::engine
