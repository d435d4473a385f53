#include "live/limiter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "model/delays.h"
#include "pricing/graph/destination_graph.h"

namespace hitless::live {
namespace {

using pricing::kInfinity;

// The shares of a link's weight that its delay makes up, in the order tried.
constexpr std::array kDelayShares{0.0, 0.25, 0.5, 0.8, 1.0};
// A mean span weighs this much, and none more than its square, so that no route's weight overflows.
constexpr double kMeanWeight = 1e6;

// Closes the route's spans, and those that fail with them. A failure of an end loses the signal anyway.
void close_beside(std::vector<SpanId> route, std::span<const Failure> failures, const Demand& leg,
                  LinkWeights& weights) {
  std::ranges::sort(route);
  for (const SpanId span : route) weights[span].fill(kClosedLink);
  for (const Failure& failure : failures) {
    if (!fails_with(failure, route, leg)) continue;
    for (const SpanId span : failure.spans) weights[span].fill(kClosedLink);
  }
}

}  // namespace

bool fails_with(const Failure& failure, std::span<const SpanId> spans, const Demand& leg) {
  return !std::ranges::binary_search(failure.nodes, leg.source) &&
         !std::ranges::binary_search(failure.nodes, leg.destination) &&
         std::ranges::any_of(failure.spans,
                             [&](SpanId span) { return std::ranges::binary_search(spans, span); });
}

Limiter::Limiter(const Plan& base_plan, const Limits& limits, const BridgeForest& forest)
    : ledger(base_plan.network, limits),
      delays(base_plan.network, limits, forest),
      base_plan_(base_plan),
      limits_(limits),
      failures_(list_failures(base_plan.network, base_plan.protect)) {
  const Network& network = base_plan.network;
  for (const SpanId id : network.spans.ids()) {
    mean_price_ += network.price_of(id) / network.spans.size();
    mean_length_ += network.spans[id].length / network.spans.size();
  }
  for (double* mean : {&mean_price_, &mean_length_}) *mean = *mean > 0 ? *mean : 1;
}

void Limiter::prepare(std::span<const Demand> demands, std::span<const Copies> running) {
  if (std::vector<SpanId> over = ledger.overloaded(); !over.empty()) throw no_room(std::move(over));
  if (limits_.has_delays())
    delays.share(demands, running, [&](const Demand& leg) { return least_delay(leg); });
}

double Limiter::charge(Link link, Units copies, bool two_way) const {
  const std::array both{link, Link{link.span, base_plan_.network.spans[link.span].far_end(link.from)}};
  const std::span<const Link> links(both.data(), two_way ? 2 : 1);
  const Units room = ledger.room(links, copies);
  return room == 0 ? kInfinity : ledger.charge(links, room);
}

LinkWeights Limiter::weights(const Weigh& weigh, double delay_share) const {
  const Network& network = base_plan_.network;
  LinkWeights weights(network.spans.size());
  for (const SpanId id : network.spans.ids()) {
    const Span& span = network.spans[id];
    const auto weight_from = [&](NodeId from) -> std::int64_t {
      const double price = weigh({id, from});
      if (price == kInfinity) return kClosedLink;
      const double weight =
          (1 - delay_share) * price / mean_price_ + delay_share * span.length / mean_length_;
      return 1 + std::llround(kMeanWeight * std::min(weight, kMeanWeight));
    };
    weights[id] = {weight_from(span.a), weight_from(span.b)};
  }
  return weights;
}

// The lightest pair may be late, or meet a failure that hits both routes. So there are also pairs that start
// from one good route, and three routes.
std::vector<Routes> Limiter::candidates(const Demand& leg, const LinkWeights& weights) const {
  const Network& network = base_plan_.network;
  std::vector<Routes> found{disjoint_routes(network, weights, leg, 2)};
  if (found.front().empty()) return {};
  if (base_plan_.protect.beyond_spans() || limits_.has_delays()) {
    Routes firsts = found.front();
    firsts.push_back(disjoint_routes(network, weights, leg, 1).front());
    for (const std::vector<SpanId>& first : firsts) {
      LinkWeights rest = weights;
      close_beside(first, failures_, leg, rest);
      for (std::vector<SpanId>& second : disjoint_routes(network, std::move(rest), leg, 1))
        found.push_back({first, std::move(second)});
    }
  }
  if (base_plan_.protect.beyond_spans()) found.push_back(disjoint_routes(network, weights, leg, 3));
  if (found.back().empty()) found.pop_back();
  for (Routes& routes : found)
    std::ranges::stable_sort(routes, {},
                             [&](const std::vector<SpanId>& route) { return length_of(network, route); });
  return found;
}

void Limiter::search(const Demand& leg, const Weigh& weigh, const Build& build,
                     const std::function<bool(Design)>& take) const {
  for (const double delay_share : kDelayShares) {
    bool is_taken = false;
    for (const Routes& routes : candidates(leg, weights(weigh, delay_share))) {
      if (std::optional<Design> design = build(routes)) is_taken = take(std::move(*design)) || is_taken;
    }
    if (is_taken || !limits_.has_delays()) return;
  }
}

double Limiter::least_delay(const Demand& leg) const {
  double least = kInfinity;
  for (const Routes& routes : candidates(leg, weights([](Link) { return 0.0; }, 1)))
    least = std::min(least, length_of(base_plan_.network, routes.back()));
  return least;
}

std::optional<Design> Limiter::open(const Demand& leg, bool two_way, const Build& build) const {
  std::optional<Design> best;
  double least = kInfinity;
  const auto take = [&](Design design) {
    const Units room = ledger.room(design.links, leg.units);
    if (room == 0 || !delays.allows(design)) return false;
    if (const double own = ledger.charge(design.links, room); own < least) {
      least = own;
      best = std::move(design);
    }
    return true;
  };
  search(
      leg, [&](Link link) { return charge(link, leg.units, two_way); }, build, take);
  return best;
}

// If some routes would be in time with no regard to capacity, it is the full spans on them that refuse.
void Limiter::refuse(const Demand& leg, bool two_way, const Build& build, const Design& usual) const {
  std::vector<SpanId> full;
  double fastest = kInfinity;
  const auto take = [&](const Design& design) {
    fastest = std::min(fastest, delays.slowest(design));
    if (!delays.allows(design)) return false;
    std::vector<SpanId> own = ledger.full_among(design.links);
    if (full.empty() || (!own.empty() && own.size() < full.size())) full = std::move(own);
    return !full.empty();
  };
  const auto weigh = [&](Link link) { return charge(link, 1, two_way) == kInfinity ? mean_price_ : 0; };
  search(leg, weigh, build, take);
  take(usual);
  if (full.empty()) throw delays.error_for(leg, fastest);
  throw no_room(std::move(full));
}

CapacityError Limiter::no_room(std::vector<SpanId> full) const {
  const std::string message = "no room was found for the traffic beside what runs. It lacks capacity on " +
                              spans_text(base_plan_.network, full);
  return {message, {.bottlenecks = std::move(full)}};
}

Group group_along(NodeId source, const Routes& routes) {
  Group group{1, {source}};
  group.streams.reserve(routes.size());
  for (const std::vector<SpanId>& route : routes) group.streams.push_back({source, {0}, {}, route});
  return group;
}

}  // namespace hitless::live
