// A p-cycle restores a link once its ends have noticed the cut, agreed round the cycle, and switched. The
// first frames then still have the longer way to go:
//   outage = detect + (flight + relays, round the cycle) + switch + max(0, flight round - flight of the span)
#include <algorithm>
#include <set>
#include <vector>

#include "analysis/figures.h"
#include "analysis/timing.h"
#include "model/graph.h"
#include "pricing/graph/vertex_heap.h"

namespace hitless::analysis {
namespace {

struct Detour {
  double flight_ms = 0;
  std::vector<SpanId> spans;
  double downtime = 0;

  void add(const Network& network, SpanId span, const Assumptions& assumptions) {
    flight_ms += analysis::flight_ms(network, span, assumptions);
    spans.push_back(span);
    downtime += analysis::downtime(network, span, assumptions);
  }
};

class RecoveryStatistics {
 public:
  RecoveryStatistics(const Network& network, const Assumptions& assumptions)
      : network_(network), assumptions_(assumptions) {}

  void add(SpanId cut, const Detour& detour, double weight) {
    const double agreeing =
        detour.flight_ms + static_cast<double>(detour.spans.size()) * assumptions_.relay_ms;
    const double longer = std::max(0.0, detour.flight_ms - flight_ms(network_, cut, assumptions_));
    const double outage_ms = assumptions_.detect_ms + agreeing + assumptions_.switch_ms + longer;
    worst_ = std::max(worst_, outage_ms);
    sum_ += weight * outage_ms;
    weight_ += weight;
  }
  void write(Analysis::RecoveryTimes& times) const {
    times.cycle_worst_ms = worst_;
    times.cycle_mean_ms = weight_ > 0 ? sum_ / weight_ : 0;
  }

 private:
  const Network& network_;
  const Assumptions& assumptions_;
  double worst_ = 0, sum_ = 0, weight_ = 0;
};

// For each cycle that protects the link: the way round, and the copies.
std::vector<std::pair<Detour, double>> detours_of(const Plan& plan,
                                                  const std::vector<std::vector<NodeId>>& cycle_nodes,
                                                  Link link, const Assumptions& assumptions) {
  std::vector<std::pair<Detour, double>> detours;
  const NodeId goal = plan.network.spans[link.span].far_end(link.from);
  for (std::size_t i = 0; i < cycle_nodes.size(); ++i) {
    const Route& cycle = plan.cycles->cycles[i];
    const std::vector<NodeId>& nodes = cycle_nodes[i];
    std::size_t at = std::ranges::find(nodes, link.from) - nodes.begin();
    if (at == nodes.size() || std::ranges::find(nodes, goal) == nodes.end() || cycle.spans[at] == link.span)
      continue;
    Detour detour;
    for (; nodes[at] != goal; at = (at + 1) % cycle.spans.size())
      detour.add(plan.network, cycle.spans[at], assumptions);
    detours.emplace_back(detour, static_cast<double>(cycle.units));
  }
  return detours;
}

// What a unit on one link stands to lose, in the mean over the link's cycles.
struct LinkLosses {
  double downtime = 0;            // From one failure on its span and another on its way round.
  std::map<int, double> lost_to;  // By risk: the share whose way round it takes down too.

  void add(double share, const std::vector<int>& on_span, double span_down, const Detour& detour,
           const Risks& risks) {
    std::set<int> on_detour;
    for (const SpanId span : detour.spans) on_detour.insert(risks.on[span].begin(), risks.on[span].end());
    for (const int risk : on_span) {
      if (on_detour.erase(risk) > 0) {
        lost_to[risk] += share;
      } else {
        span_down += risks.downtime;
      }
    }
    downtime +=
        share * span_down * (detour.downtime + static_cast<double>(on_detour.size()) * risks.downtime);
  }
};

// The search ends at the arc's tail, so it stays near the arc.
Detour shortest_detour(const Network& network, const pricing::DestinationGraph& graph, pricing::Arc cut,
                       const Assumptions& assumptions, pricing::VertexHeap& heap) {
  heap.clear();
  heap.offer(graph.head(cut), 0, pricing::kNoArc);
  for (pricing::Vertex v = heap.pop(); v != graph.tail(cut); v = heap.pop()) {
    for (const auto& [arc, head] : graph.exits(v)) {
      if (edge_of(arc) != edge_of(cut)) heap.offer(head, heap.key(v) + graph.delay(arc), arc);
    }
  }
  Detour detour;
  for (pricing::Arc arc = heap.arc(graph.tail(cut)); arc != pricing::kNoArc; arc = heap.arc(graph.tail(arc)))
    detour.add(network, graph.span(edge_of(arc)), assumptions);
  return detour;
}

}  // namespace

// A unit is lost while its span and one on its way round are down.
// Two cuts that want one cycle are not counted.
Figures assess_cycles(const Plan& plan, const Risks& risks, const Assumptions& assumptions,
                      Analysis::RecoveryTimes& times) {
  const Network& network = plan.network;
  std::vector<std::vector<NodeId>> cycle_nodes;
  cycle_nodes.reserve(plan.cycles->cycles.size());
  for (const Route& cycle : plan.cycles->cycles)
    cycle_nodes.push_back(nodes_along(network, cycle.from, cycle.spans));
  RecoveryStatistics statistics(network, assumptions);
  std::map<Link, LinkLosses> by_link;
  const auto losses_on = [&](Link link) -> const LinkLosses& {
    const auto [known, is_new] = by_link.try_emplace(link);
    if (!is_new) return known->second;
    const auto detours = detours_of(plan, cycle_nodes, link, assumptions);
    double copies = 0;
    for (const auto& [detour, count] : detours) copies += count;
    for (const auto& [detour, count] : detours) {
      known->second.add(count / copies, risks.on[link.span], downtime(network, link.span, assumptions),
                        detour, risks);
      statistics.add(link.span, detour, count / copies);
    }
    return known->second;
  };
  Figures figures;
  for (const Route& route : plan.cycles->routes) {
    const std::vector<NodeId> nodes = nodes_along(network, route.from, route.spans);
    double delay = 0;
    double down = 0;
    std::map<int, double> lost_to;
    for (std::size_t i = 0; i < route.spans.size(); ++i) {
      delay += flight_ms(network, route.spans[i], assumptions);
      const LinkLosses& losses = losses_on({route.spans[i], nodes[i]});
      down += losses.downtime;
      for (const auto& [risk, share] : losses.lost_to) add_chance(lost_to[risk], share);
    }
    LegFigures& leg = figures.legs[{route.from, nodes.back()}];
    leg.add(static_cast<double>(route.units), delay, 0, down);
    for (const auto& [risk, share] : lost_to) leg.lost_to[risk] += share * static_cast<double>(route.units);
    for (const NodeId node : std::set(nodes.begin(), nodes.end())) {
      if (node != nodes.front() && node != nodes.back())
        leg.lost_at[node] += static_cast<double>(route.units);
    }
  }
  statistics.write(times);
  return figures;
}

void time_shortest_cycles(const Network& network, const Assumptions& assumptions,
                          Analysis::RecoveryTimes& times) {
  const pricing::Incidence incidence = pricing::protectable_spans(network, find_bridges(network));
  RecoveryStatistics statistics(network, assumptions);
  std::vector<bool> done(network.nodes.size());
  for (const NodeId root : network.nodes.ids()) {
    if (done[index(root)] || incidence[root].empty()) continue;
    const pricing::DestinationGraph graph(network, incidence, root);
    for (const pricing::Vertex v : graph.vertices()) done[index(graph.node(v))] = true;
    pricing::VertexHeap heap(graph.vertex_count());
    for (const pricing::Edge edge : graph.edges())
      statistics.add(graph.span(edge), shortest_detour(network, graph, inward_arc(edge), assumptions, heap),
                     1);
  }
  statistics.write(times);
}

}  // namespace hitless::analysis
