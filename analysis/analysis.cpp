#include "hitless/analysis.h"

#include <algorithm>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "analysis/exposure.h"
#include "analysis/timing.h"
#include "hitless/errors.h"
#include "model/legs.h"
#include "model/parallel.h"
#include "model/schemes.h"
#include "model/traffic.h"
#include "model/verifier.h"

namespace hitless {
namespace analysis {
namespace {

Exposure expose_all_groups(const Plan& plan, const Assumptions& assumptions, int threads) {
  std::vector<Exposure> parts(plan.destinations.size());
  arena_for(threads).execute([&] {
    for_each_index(parts.size(), 1, [&](std::size_t i) {
      parts[i] = expose_groups(plan.network, plan.destinations[i], assumptions);
    });
  });
  Exposure all;
  for (Exposure& part : parts) {
    for (const auto& [node, waiting] : part.waiting) all.waiting[node] += waiting;
    all.legs.merge(part.legs);
    // merge() leaves behind the legs that are there already, which happens if a destination is listed twice.
    for (const auto& [ends, leg] : part.legs) {
      LegExposure& sum = all.legs[ends];
      sum.add(leg.carried, leg.delay_ms, leg.differential_ms, leg.unavailability / leg.carried);
      for (const auto& [node, lost] : leg.lost_at) sum.lost_at[node] += lost;
    }
  }
  return all;
}

Exposure expose(const Plan& plan, const Assumptions& assumptions, int threads,
                Analysis::RecoveryTimes& times) {
  switch (layout_of(plan)) {
    case Layout::kCycles:
      return expose_cycles(plan, assumptions, times);
    case Layout::kGroups:
      break;
  }
  time_shortest_cycles(plan.network, assumptions, times);
  return expose_all_groups(plan, assumptions, threads);
}

// A demand is down when any of its legs or bridges is, and fails with any node where those meet.
void add_demand(const Plan& plan, const Demand& demand, const Itinerary& way, const Assumptions& assumptions,
                Exposure& exposure, Analysis& result) {
  Analysis::OfDemand& own = result.demands.emplace_back(Analysis::OfDemand{demand});
  const auto add_risk = [&](double down) { own.unavailability += (1 - own.unavailability) * down; };
  std::set<NodeId> stops{demand.source, demand.destination};
  for (const Demand& leg : way.legs) {
    LegExposure& part = exposure.legs.at({leg.source, leg.destination});
    part.units += static_cast<double>(leg.units);
    own.delay_ms += part.delay_ms;
    own.differential_ms += part.differential_ms;
    add_risk(part.unavailability / part.carried);
  }
  for (const BridgeLoad& load : way.bridges) {
    own.delay_ms += flight_ms(plan.network, load.span, assumptions);
    add_risk(downtime(plan.network, load.span, assumptions));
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
                                    {"unit_gbps", unit_gbps}}) {
    if (!(value >= 0 && value <= kMaxAssumed))
      throw InputError(fmt::format("`Assumptions::{}` must be from 0 to {:g}", name, kMaxAssumed));
  }
}

Analysis analyse(const Plan& plan, const Assumptions& assumptions, int threads) {
  check_threads(threads);
  assumptions.validate();
  refuse_invalid(plan);
  Analysis result;
  result.nodes.assign(plan.network.nodes.size(), {});
  result.recovery.pair_ms = assumptions.detect_ms + assumptions.switch_ms;
  analysis::Exposure exposure = analysis::expose(plan, assumptions, threads, result.recovery);

  const BridgeForest forest(plan.network);
  for (const Demand& demand : merged_demands(plan.network.demands))
    analysis::add_demand(plan, demand, forest.itinerary(demand), assumptions, exposure, result);
  result.unavailability /= static_cast<double>(std::max<Units>(1, plan.network.total_units()));
  for (const auto& [ends, leg] : exposure.legs) {
    for (const auto& [node, lost] : leg.lost_at)
      result.nodes[node].transit_units += lost * leg.units / leg.carried;
  }
  constexpr double kBytesInGigabitMs = 1e6 / 8;
  for (const auto& [node, waiting] : exposure.waiting)
    result.nodes[node].buffer_bytes = waiting * assumptions.unit_gbps * kBytesInGigabitMs;
  std::map<SpanId, Units> bridges;
  for (const BridgeLoad& load : plan.bridges) bridges[load.span] += load.units;
  for (const auto& [span, units] : bridges) result.bridges.push_back({span, units});
  return result;
}

}  // namespace hitless
