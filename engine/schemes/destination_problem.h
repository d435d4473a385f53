// The traffic to one destination, and what holds for it under every scheme: its graph, and 1+1.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/master/covering_solver.h"
#include "engine/schemes/leg_limits.h"
#include "hitless/plan.h"
#include "pricing/graph/failures.h"

namespace hitless::engine {

using Traffic = pricing::PerVertex<Units>;

// Columns refer to it, so once there are any it stays where it is.
struct DestinationProblem {
  // `legs` end at one node, and are in order of source. One of no units still makes a source. The
  // interruption cuts short only the search for the cheapest 1+1 beyond single spans or within a delay.
  // Throws DelayError if a source has none within its limit.
  DestinationProblem(const Network& network, const pricing::Incidence& incidence,
                     std::span<const Demand> legs, const Options& options,
                     const Interruption& interruption = {}, const LegLimits& delays = {});

  // Only sources may have any.
  void set_traffic(Traffic units);

  [[nodiscard]] NodeId node() const { return graph.node(pricing::kDestination); }
  [[nodiscard]] bool is_source(pricing::Vertex v) const { return pairs[row_of(v)] != nullptr; }
  [[nodiscard]] pricing::ColumnCounts pair_solution() const;

  pricing::DestinationGraph graph;
  pricing::Failures failures;
  Traffic traffic;
  std::optional<int> max_group;
  std::vector<pricing::Vertex> sources;
  // The delay that a signal from each may have. Empty if no source has a limit.
  pricing::PerVertex<double> longest;
  // Whether one of those is a share of a demand's limit. What is proved within them is then no bound.
  bool has_shared_limit = false;
  pricing::PerRow<pricing::ColumnPtr> pairs;  // 1+1 from each source: the cheapest found group of one signal.
  pricing::PerVertex<double> disjoint_costs;  // Of two paths that share no span.
  pricing::PerVertex<double> pair_bounds;     // No group of one signal costs less.
  bool are_pairs_proved = true;               // Whether they all meet their bounds.
  double working_cost = 0;
  double pair_cost = 0;
  double pair_bound = 0;

 private:
  void limit_delays(const Network& network, const Options& options, const LegLimits& delays, Work allowance,
                    const Interruption& interruption);
};

// What a plan says of a destination in this state, without its groups.
[[nodiscard]] DestinationPlan figures_of(const DestinationProblem& problem, const SolveState& state);
[[nodiscard]] DestinationPlan plan_of(const DestinationProblem& problem, const SolveState& state);

}  // namespace hitless::engine
