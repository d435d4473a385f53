#include "hitless/analysis.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "analysis/figures.h"
#include "analysis/timing.h"
#include "analysis/valid_plan.h"
#include "hitless/errors.h"
#include "model/legs.h"
#include "model/parallel.h"
#include "model/plan.h"
#include "model/schemes.h"
#include "model/traffic.h"
#include "model/verifier.h"

namespace hitless {
namespace analysis {
namespace {

// Adds the destinations and the trees to `all`.
Figures with_codes(Figures all, const Plan& plan, const Risks& risks, const Assumptions& assumptions,
                   int threads) {
  const std::span<const TreeGroup> trees = tree_groups(plan);
  std::vector<Figures> parts(trees.size() + plan.destinations.size());
  arena_for(threads).execute([&] {
    for_each_index(parts.size(), 1, [&](std::size_t i) {
      parts[i] = i < trees.size()
                     ? assess_tree(plan.network, trees[i], risks, assumptions)
                     : assess_groups(plan.network, plan.destinations[i - trees.size()], risks, assumptions);
    });
  });
  for (Figures& part : parts) {
    for (const auto& [node, waiting] : part.waiting) all.waiting[node] += waiting;
    all.legs.merge(part.legs);
    // merge() leaves behind the legs that are there already.
    for (const auto& [ends, leg] : part.legs) {
      LegFigures& sum = all.legs[ends];
      sum.add(leg.carried, leg.delay_ms, leg.differential_ms, leg.unavailability / leg.carried);
      for (const auto& [node, lost] : leg.lost_at) sum.lost_at[node] += lost;
      for (const auto& [risk, lost] : leg.lost_to) sum.lost_to[risk] += lost;
      sum.neglected += leg.neglected;
    }
  }
  return all;
}

Figures assess(const Plan& plan, const Risks& risks, const Assumptions& assumptions, int threads,
               Analysis::RecoveryTimes& times) {
  if (layout_of(plan) == Layout::kCycles) return assess_cycles(plan, risks, assumptions, times);
  time_shortest_cycles(plan.network, assumptions, times);
  Figures backups =
      layout_of(plan) == Layout::kBackups ? assess_backups(plan, risks, assumptions, times) : Figures();
  return with_codes(std::move(backups), plan, risks, assumptions, threads);
}

// Returns the share of time that single risks keep one of the demand's units down. A risk counts once,
// however many of its legs and bridges it hits.
double add_risks(const Network& network, const Demand& demand, const Itinerary& way, const Risks& risks,
                 const Figures& figures, Analysis& result) {
  std::map<int, double> shares;
  for (const Demand& leg : way.legs) {
    const LegFigures& part = figures.legs.at({leg.source, leg.destination});
    for (const auto& [risk, lost] : part.lost_to) add_chance(shares[risk], lost / part.carried);
  }
  for (const BridgeLoad& load : way.bridges) {
    for (const int risk : risks.on[load.span]) shares[risk] = 1;
  }
  const std::array ends{demand.source, demand.destination};
  double down = 0;
  for (const auto& [risk, share] : shares) {
    add_chance(down, share * risks.downtime);
    const std::vector<NodeId>& nodes = network.risks[risk].nodes;
    if (std::ranges::find_first_of(nodes, ends) != nodes.end()) {
      result.risks[risk].own_units += demand.units;
    } else {
      result.risks[risk].transit_units += share * static_cast<double>(demand.units);
    }
  }
  return down;
}

// A demand is down when any of its legs or bridges is, and fails with any node where those meet.
void add_demand(const Plan& plan, const Demand& demand, const Itinerary& way, const Risks& risks,
                const Assumptions& assumptions, Figures& figures, Analysis& result) {
  Analysis::OfDemand& own = result.demands.emplace_back(Analysis::OfDemand{demand});
  own.unavailability = add_risks(plan.network, demand, way, risks, figures, result);
  double neglected = 0;
  std::set<NodeId> stops{demand.source, demand.destination};
  for (const Demand& leg : way.legs) {
    LegFigures& part = figures.legs.at({leg.source, leg.destination});
    part.units += static_cast<double>(leg.units);
    own.delay_ms += part.delay_ms;
    own.differential_ms += part.differential_ms;
    add_chance(own.unavailability, part.unavailability / part.carried);
    add_chance(neglected, part.neglected / part.carried);
  }
  for (const BridgeLoad& load : way.bridges) {
    own.delay_ms += flight_ms(plan.network, load.span, assumptions);
    add_chance(own.unavailability, downtime(plan.network, load.span, assumptions));
    stops.insert({plan.network.spans[load.span].a, plan.network.spans[load.span].b});
  }
  for (const NodeId node : stops) {
    if (node == demand.source || node == demand.destination) {
      result.nodes[node].own_units += demand.units;
    } else {
      result.nodes[node].transit_units += static_cast<double>(demand.units);
    }
  }
  result.unavailability += own.unavailability * static_cast<double>(demand.units);
  if (!result.neglected) return;
  result.neglected_by_demand.push_back(neglected);
  *result.neglected += neglected * static_cast<double>(demand.units);
}

}  // namespace
}  // namespace analysis

void Assumptions::validate() const {
  constexpr double kMaxAssumed = 1e9;  // Keeps products with the longest span finite.
  for (const auto& [name, value] : {std::pair("us_per_km", us_per_km),
                                    {"join_us", join_us},
                                    {"detect_ms", detect_ms},
                                    {"switch_ms", switch_ms},
                                    {"relay_ms", relay_ms},
                                    {"cut_rate", cut_rate},
                                    {"repair_hours", repair_hours},
                                    {"unit_gbps", unit_gbps},
                                    {"risk_rate", risk_rate}}) {
    if (!(value >= 0 && value <= kMaxAssumed))
      throw InputError(fmt::format("`Assumptions::{}` must be from 0 to {:g}", name, kMaxAssumed));
  }
}

Analysis analyse(const Plan& plan, const Assumptions& assumptions, int threads) {
  check_threads(threads);
  assumptions.validate();
  arena_for(threads).execute([&] { refuse_invalid(plan); });
  return analysis::analyse_valid(plan, assumptions, threads);
}

Analysis analysis::analyse_valid(const Plan& plan, const Assumptions& assumptions, int threads) {
  Analysis result;
  result.nodes.assign(plan.network.nodes.size(), {});
  result.recovery.pair_ms = assumptions.detect_ms + assumptions.switch_ms;
  result.risks.resize(plan.network.risks.size());
  if (!info_of(plan.scheme).needs_signalling) result.neglected = 0;
  const analysis::Risks risks(plan.network, assumptions);
  analysis::Figures figures = analysis::assess(plan, risks, assumptions, threads, result.recovery);

  const BridgeForest forest(plan.network);
  for (const Demand& demand : merged_demands(plan.network.demands))
    analysis::add_demand(plan, demand, forest.itinerary(demand), risks, assumptions, figures, result);
  const auto units = static_cast<double>(std::max<Units>(1, plan.network.total_units()));
  result.unavailability /= units;
  if (result.neglected) *result.neglected /= units;
  for (const auto& [ends, leg] : figures.legs) {
    for (const auto& [node, lost] : leg.lost_at)
      result.nodes[node].transit_units += lost * leg.units / leg.carried;
  }
  constexpr double kBytesInGigabitMs = 1e6 / 8;
  for (const auto& [node, waiting] : figures.waiting)
    result.nodes[node].buffer_bytes = waiting * assumptions.unit_gbps * kBytesInGigabitMs;
  std::map<SpanId, Units> bridges;
  for (const BridgeLoad& load : plan.bridges) bridges[load.span] += load.units;
  for (const auto& [span, load] : bridges) result.bridges.push_back({span, load});
  return result;
}

}  // namespace hitless
