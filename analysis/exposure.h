// The delay, unavailability and buffering that the groups, or the routes and cycles, give each leg and node.
// A leg is the part of a demand between bridges, and analyse() puts the legs together.
#pragma once

#include <algorithm>
#include <map>
#include <utility>

#include "hitless/analysis.h"

namespace hitless::analysis {

// The share of time that a span is down.
[[nodiscard]] inline double downtime(const Network& network, SpanId span, const Assumptions& assumptions) {
  constexpr double kHoursInYear = 8766;
  constexpr double kKmInCutRate = 1000;
  const double odds = assumptions.cut_rate * network.spans[span].length / kKmInCutRate *
                      assumptions.repair_hours / kHoursInYear;
  return odds / (1 + odds);
}

struct LegExposure {
  double units = 0;    // Of its traffic.
  double carried = 0;  // With any free slots.
  double delay_ms = 0;
  double differential_ms = 0;
  double unavailability = 0;  // This and lost_at are summed over what is carried.
  std::map<NodeId, double> lost_at;

  void add(double count, double delay, double differential, double down) {
    carried += count;
    delay_ms = std::max(delay_ms, delay);
    differential_ms = std::max(differential_ms, differential);
    unavailability += count * std::min(1.0, down);
  }
};

struct Exposure {
  std::map<std::pair<NodeId, NodeId>, LegExposure> legs;  // By source and destination.
  std::map<NodeId, double> waiting;                       // Units times ms.
};

[[nodiscard]] Exposure expose_groups(const Network& network, const DestinationPlan& part,
                                     const Assumptions& assumptions);
// It also sets the recovery times of p-cycles.
[[nodiscard]] Exposure expose_cycles(const Plan& plan, const Assumptions& assumptions,
                                     Analysis::RecoveryTimes& times);
// Those times for a plan with no cycles: the shortest way round each span.
void time_shortest_cycles(const Network& network, const Assumptions& assumptions,
                          Analysis::RecoveryTimes& times);

}  // namespace hitless::analysis
