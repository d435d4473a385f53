#include "pricing/delay/timely_pairs.h"

#include <algorithm>
#include <array>
#include <utility>

#include "pricing/delay/delays.h"
#include "pricing/linear/code.h"
#include "pricing/linear/whole_points.h"
#include "pricing/lp_limits.h"
#include "pricing/pricer.h"
#include "pricing/xor/pairs.h"
#include "pricing/xor/systematic.h"
#include "pricing/xor/xor_column.h"

namespace hitless::pricing {
namespace {

// The same for every caller, so that a delay which one has found is found by the next.
constexpr Work kLeastDelayWork = 50 * kMillisecond;

bool crosses(const TimedRoute& route, const EdgeFailure& failure) {
  return std::ranges::any_of(route.arcs, [&](Arc arc) { return failure.takes(edge_of(arc)); });
}

PerEdge<int> bans_of(const DestinationGraph& graph, const EdgeFailure& failure) {
  PerEdge<int> bans(graph.edge_count(), 0);
  for (const Edge edge : failure.edges) bans[edge] = 1;
  return bans;
}

// Two routes that no edge or listed failure takes together: with the least sum, or the least larger cost.
class TwoRouteSearch {
 public:
  struct Goal {
    bool sums = true;
    double limit = kInfinity;  // On each route's delay.
    double enough = 0;
  };

  TwoRouteSearch(const DestinationGraph& graph, const Failures& failures, const TimelyRoutes& routes,
                 Vertex source, Goal goal)
      : graph_(graph),
        failures_(failures),
        routes_(routes),
        source_(source),
        goal_(goal),
        bans_(graph.edge_count(), 0),
        is_visited_(graph.vertex_count(), 0) {}

  void offer(std::vector<TimedRoute> pair) {
    value = value_of(pair[0].cost, pair[1].cost);
    best = std::move(pair);
  }
  // False if it was cut short.
  bool run(Budget& budget) {
    const std::optional<TimedRoute> second = routes_.cheapest(source_, goal_.limit, bans_, budget);
    return !second || extend(source_, *second, budget);
  }

  std::vector<TimedRoute> best;
  double value = kInfinity;

 private:
  [[nodiscard]] double value_of(double first, double second) const {
    return goal_.sums ? first + second : std::max(first, second);
  }
  [[nodiscard]] bool is_hopeless(Vertex at, double second) const {
    const double first = first_.cost + routes_.least_cost(at);
    return value_of(first, std::max(first, second)) >= value * (1 - kSameCost);
  }

  void ban(Edge edge, int change) {
    bans_[edge] += change;
    for (const EdgeFailure& failure : failures_.larger()) {
      if (!failure.takes(edge) || failure.exposes(source_)) continue;
      for (const Edge other : failure.edges) bans_[other] += change;
    }
  }

  bool extend(Vertex at, const TimedRoute& second, Budget& budget) {
    if (is_hopeless(at, second.cost)) return true;
    if (at == kDestination) {
      offer({first_, second});
      return true;
    }
    budget.spend(graph_.degree(at) * (kStepWork + 2 * std::ssize(failures_.larger())));
    if (budget.exhausted() || is_in_time(value, goal_.enough)) return false;
    std::vector<std::pair<double, Arc>> steps;
    for (const auto& [arc, head] : graph_.exits(at)) {
      if (is_visited_[head] == 0 &&
          is_in_time(first_.delay + graph_.delay(arc) + routes_.least_delay(head), goal_.limit))
        steps.emplace_back(routes_.cost(arc) + routes_.least_cost(head), arc);
    }
    std::sort(steps.begin(), steps.end());
    is_visited_[at] = 1;
    const bool is_complete =
        std::ranges::all_of(steps, [&](const auto& step) { return take(step.second, second, budget); });
    is_visited_[at] = 0;
    return is_complete;
  }

  bool take(Arc arc, const TimedRoute& second, Budget& budget) {
    const double cost = std::exchange(first_.cost, first_.cost + routes_.cost(arc));
    const double delay = std::exchange(first_.delay, first_.delay + graph_.delay(arc));
    first_.arcs.push_back(arc);
    ban(edge_of(arc), 1);
    bool is_complete = true;
    if (std::ranges::none_of(second.arcs, [&](Arc own) { return bans_[edge_of(own)] > 0; })) {
      is_complete = extend(graph_.head(arc), second, budget);
    } else if (!is_hopeless(graph_.head(arc), second.cost)) {
      const std::optional<TimedRoute> other = routes_.cheapest(source_, goal_.limit, bans_, budget);
      is_complete = !other || extend(graph_.head(arc), *other, budget);
    }
    ban(edge_of(arc), -1);
    first_.arcs.pop_back();
    first_.cost = cost;
    first_.delay = delay;
    return is_complete;
  }

  static constexpr Work kStepWork = 40;

  const DestinationGraph& graph_;
  const Failures& failures_;
  const TimelyRoutes& routes_;
  Vertex source_;
  Goal goal_;
  PerEdge<int> bans_;
  PerVertex<std::uint8_t> is_visited_;
  TimedRoute first_;
};

std::vector<TimedRoute> costed(const TimelyRoutes& by, std::vector<TimedRoute> routes) {
  for (TimedRoute& route : routes) {
    route.cost = 0;
    for (const Arc arc : route.arcs) route.cost += by.cost(arc);
  }
  return routes;
}

struct QuickestPair {
  std::vector<TimedRoute> routes;
  double delay = 0;
  bool is_proved = false;
};

// For single edges only.
QuickestPair quickest_pair(const DestinationGraph& graph, const Failures& failures,
                           const TimelyRoutes& by_delay, Vertex source, double enough) {
  std::vector<TimedRoute> start(2);
  const std::vector<XorGroup> cheapest = disjoint_pairs(graph, std::array{source});
  for (const Hop& hop : cheapest.front().hops) start[hop.subgroup].arcs.push_back(hop.arc);
  TwoRouteSearch search(graph, failures, by_delay, source, {false, kInfinity, enough});
  search.offer(costed(by_delay, std::move(start)));
  Budget budget(kLeastDelayWork);
  const bool is_proved = !is_in_time(search.value, enough) && search.run(budget);
  return {std::move(search.best), search.value, is_proved};
}

// The quickest route after the worst failure. Only a failure that takes the quickest route can matter.
double delay_after_worst(const DestinationGraph& graph, const Failures& failures,
                         const TimelyRoutes& by_delay, Vertex source) {
  Budget unlimited;
  double worst = 0;
  const auto quickest_after = [&](const EdgeFailure& failure) {
    TimedRoute route =
        by_delay.cheapest(source, kInfinity, bans_of(graph, failure), unlimited).value_or(TimedRoute());
    worst = std::max(worst, route.delay);
    return route;
  };
  const TimedRoute intact = quickest_after({});
  for (const EdgeFailure& failure : failures.larger()) {
    if (crosses(intact, failure)) quickest_after(failure);
  }
  for (const Arc first : intact.arcs) {
    const TimedRoute next = quickest_after({{edge_of(first)}});
    if (!failures.has_pairs()) continue;
    for (const Arc second : next.arcs) quickest_after(failures.pair(graph, edge_of(first), edge_of(second)));
  }
  return worst;
}

ColumnPtr pair_column(Vertex source, std::vector<TimedRoute> routes) {
  if (routes[1].cost < routes[0].cost) std::swap(routes[0], routes[1]);
  XorGroup group{{source}, routes[0].cost + routes[1].cost, {}, /*systematic=*/true};
  for (const Arc arc : routes[0].arcs) group.hops.push_back({arc, 0, kParity + 1});
  for (const Arc arc : routes[1].arcs) group.hops.push_back({arc, 0, kParity});
  return make_column(std::move(group));
}

}  // namespace

TimelyPairs::TimelyPairs(const DestinationGraph& graph, const Failures& failures, bool any_routes)
    : graph_(graph),
      failures_(failures),
      any_routes_(any_routes || failures.beyond_edges()),
      by_price_(graph, arc_lengths(graph)),
      by_delay_(graph, arc_delays(graph)) {}

LeastDelay TimelyPairs::least_delay(Vertex source, double enough) const {
  if (any_routes_) {
    const double delay = delay_after_worst(graph_, failures_, by_delay_, source);
    return {delay, delay};
  }
  const QuickestPair pair = quickest_pair(graph_, failures_, by_delay_, source, enough);
  if (pair.is_proved) return {pair.delay, pair.delay};
  if (is_in_time(pair.delay, enough)) return {pair.delay, by_delay_.least_delay(source)};
  return {pair.delay, delay_after_worst(graph_, failures_, by_delay_, source)};
}

CopyRoutes TimelyPairs::cheapest(Vertex source, double limit, const CopyRoutes& unlimited,
                                 Budget& budget) const {
  if (is_in_time(signal_delays(graph_, as_group(*unlimited.column).to_group(graph_, 1)).front(), limit))
    return unlimited;
  TwoRouteSearch search(graph_, failures_, by_price_, source, {true, limit});
  if (!failures_.beyond_edges()) {
    QuickestPair start = quickest_pair(graph_, failures_, by_delay_, source, limit);
    if (is_in_time(start.delay, limit)) search.offer(costed(by_price_, std::move(start.routes)));
  }
  const bool is_proved = !failures_.has_pairs() && search.run(budget);
  if (!failures_.beyond_edges() && !search.best.empty())
    return {pair_column(source, search.best), is_proved ? search.value : unlimited.bound};
  if (!any_routes_) return {};
  ColumnPtr best = copies(source, limit, budget);
  if (best && !search.best.empty() && search.value <= best->cost) best = pair_column(source, search.best);
  return {best, best && best->cost <= unlimited.bound * (1 + kSameCost) ? best->cost : unlimited.bound};
}

// Sent apart, the routes are always a group. Sharing their arcs is cheaper, but joins one's beginning to
// another's end, which may be too slow.
ColumnPtr TimelyPairs::copies(Vertex source, double limit, Budget& budget) const {
  std::vector<std::vector<Arc>> taken;
  Group apart{1, {graph_.node(source)}};
  ConePoint point{PerVertex<double>(graph_.vertex_count(), 0), ArcValues(2 * graph_.edge_count(), 0)};
  point.traffic[source] = 1;
  for (std::optional<EdgeFailure> fatal = EdgeFailure(); fatal;
       fatal = failure_of_all(graph_, failures_, source, taken)) {
    const std::optional<TimedRoute> route =
        by_price_.cheapest(source, limit, bans_of(graph_, *fatal), budget);
    if (!route) return nullptr;
    Stream& stream = apart.streams.emplace_back(Stream{graph_.node(source), {0}});
    for (const Arc arc : taken.emplace_back(route->arcs)) {
      stream.spans.push_back(graph_.link(arc).span);
      point.capacity[arc] = 1;
    }
  }
  ConeSeparator separator(graph_, failures_, std::nullopt, kNearlyWhole);
  trim(graph_, separator, point, budget);
  if (const std::optional<LinearGroup> ordered = ordered_group(graph_, failures_, point, budget)) {
    const Group shared = build_code(graph_, failures_, *ordered);
    if (is_in_time(signal_delays(graph_, shared).front(), limit)) return make_column(graph_, shared);
  }
  return make_column(graph_, apart);
}

}  // namespace hitless::pricing
