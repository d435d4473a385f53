// The traffic of each bridgeless part of a network, for the schemes that share capacity between its pairs.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/schemes/scheme_solver.h"
#include "pricing/graph/dijkstra.h"
#include "pricing/graph/pair_failures.h"

namespace hitless::engine {

struct PairDemand {
  pricing::Vertex from{};
  pricing::Vertex to{};
  Units units = 0;
  // One unit, one way: on a shortest path, under the cheapest 1+1 that was found, and under any 1+1.
  double distance = 0;
  double pair_cost = 0;
  double pair_bound = 0;
  const DestinationProblem* destination = nullptr;  // That of `to`, which has that 1+1.
};

struct NetworkPart {
  const pricing::DestinationGraph& graph;
  pricing::PairFailures failures;
  std::vector<PairDemand> demands;
  double share = 0;  // Of all the demands, and so of the work and the time.

  [[nodiscard]] Group one_plus_one(const PairDemand& demand) const;
  // Its two routes, the shorter first, unless it needs more.
  [[nodiscard]] std::optional<std::array<pricing::Path, 2>> two_routes(const PairDemand& demand) const;

  // One for each pair, with the units of its larger direction.
  [[nodiscard]] std::vector<PairDemand> two_way_demands() const;
  [[nodiscard]] bool is_even() const;
};

// Those with traffic, smallest first, so that the time that one leaves goes to a larger.
[[nodiscard]] std::vector<NetworkPart> parts_of(const NetworkProblem& problem, Protection protect);

// Gives units their own 1+1 in a plan, one way or both.
void add_one_plus_one(const Network& network, const NetworkPart& part, const PairDemand& demand, Units units,
                      bool both_ways, Plan& plan);

}  // namespace hitless::engine
