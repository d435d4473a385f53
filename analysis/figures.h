// The delay, unavailability and buffering that groups, trees, cycles or backups give each leg and node.
// A leg is the part of a demand between bridges, and analyse() puts the legs together.
#pragma once

#include <algorithm>
#include <map>
#include <utility>

#include "analysis/risks.h"
#include "hitless/analysis.h"

namespace hitless::analysis {

// The share of time that a span is down.
[[nodiscard]] inline double downtime(const Network& network, SpanId span, const Assumptions& assumptions) {
  constexpr double kKmInCutRate = 1000;
  return downtime_at(assumptions.cut_rate * network.spans[span].length / kKmInCutRate, assumptions);
}

struct LegFigures {
  double units = 0;    // Of its traffic.
  double carried = 0;  // With any free slots.
  double delay_ms = 0;
  double differential_ms = 0;
  // The rest are summed over what is carried.
  double unavailability = 0;  // From two failures at once, of which neither is fatal alone.
  double neglected = 0;       // The most that three or more can add.
  std::map<NodeId, double> lost_at;
  std::map<int, double> lost_to;  // By risk.

  void add(double count, double delay, double differential, double down) {
    carried += count;
    delay_ms = std::max(delay_ms, delay);
    differential_ms = std::max(differential_ms, differential);
    unavailability += count * std::min(1.0, down);
  }
};

struct Figures {
  std::map<std::pair<NodeId, NodeId>, LegFigures> legs;  // By source and destination.
  std::map<NodeId, double> waiting;                      // Units times ms.
};

[[nodiscard]] Figures assess_groups(const Network& network, const DestinationPlan& part, const Risks& risks,
                                    const Assumptions& assumptions);
[[nodiscard]] Figures assess_tree(const Network& network, const TreeGroup& group, const Risks& risks,
                                  const Assumptions& assumptions);
// It also sets the recovery times of shared backups.
[[nodiscard]] Figures assess_backups(const Plan& plan, const Risks& risks, const Assumptions& assumptions,
                                     Analysis::RecoveryTimes& times);
// Just those times.
void time_backups(const Plan& plan, const Assumptions& assumptions, Analysis::RecoveryTimes& times);
// It also sets the recovery times of p-cycles.
[[nodiscard]] Figures assess_cycles(const Plan& plan, const Risks& risks, const Assumptions& assumptions,
                                    Analysis::RecoveryTimes& times);
// Those times for a plan with no cycles: the shortest way round each span.
void time_shortest_cycles(const Network& network, const Assumptions& assumptions,
                          Analysis::RecoveryTimes& times);

}  // namespace hitless::analysis
