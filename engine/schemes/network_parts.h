// The traffic of each bridgeless part of a network, for the schemes that share capacity between its pairs.
#pragma once

#include <array>
#include <compare>
#include <optional>
#include <vector>

#include "engine/schemes/scheme_solver.h"
#include "pricing/graph/dijkstra.h"
#include "pricing/graph/pair_failures.h"

namespace hitless::engine {

// A delay limit, with room for sums in another order.
constexpr double with_rounding(double longest) { return longest * (1 + 1e-12); }

struct PairDemand {
  pricing::Vertex from{};
  pricing::Vertex to{};
  Units units = 0;
  // One unit, one way: on a shortest path, under the cheapest 1+1 that was found, and under any 1+1.
  double distance = 0;
  double pair_cost = 0;
  double pair_bound = 0;
  const DestinationProblem* destination = nullptr;  // That of `to`, which has that 1+1.
  double longest = pricing::kInfinity;  // The delay that a route may have, with room for rounding.
};

// How good some loads are. Any overflow outweighs any cost.
struct Outlay {
  double overflow = 0;
  double paid = 0;
  double used = 0;  // What the loads alone would cost.
  auto operator<=>(const Outlay&) const = default;
};

struct NetworkPart {
  const pricing::DestinationGraph& graph;
  pricing::PairFailures failures;
  std::vector<PairDemand> demands;
  double share = 0;  // Of all the demands, and so of the work and the time.
  Limits limits;
  pricing::PerEdge<double> capacities;  // Infinite where there is none.
  // Whether delay limits were shared between legs. Other shares might do better, so proofs must ignore them.
  bool has_shared_delays = false;

  [[nodiscard]] bool has_capacities() const;
  [[nodiscard]] double mean_price() const;  // Above 0.
  // More than any detour is likely to cost.
  [[nodiscard]] double overflow_price() const;
  [[nodiscard]] double in_modules(double load) const;
  // Of loads by arc, or by edge where they are the same both ways.
  [[nodiscard]] Outlay outlay(const std::vector<double>& loads) const;
  // The demands as a bound may take them.
  [[nodiscard]] std::vector<PairDemand> for_bounds(std::span<const PairDemand> given) const;
  // Of its 1+1, one for each unit of capacity.
  [[nodiscard]] pricing::Path arcs_of(const PairDemand& demand) const;

  [[nodiscard]] Group one_plus_one(const PairDemand& demand) const;
  // Its two routes, the shorter first, unless it needs more.
  [[nodiscard]] std::optional<std::array<pricing::Path, 2>> two_routes(const PairDemand& demand) const;

  // One for each pair, with the units of its larger direction, and the limit and the 1+1 of its stricter.
  [[nodiscard]] std::vector<PairDemand> two_way_demands() const;
  [[nodiscard]] bool is_even() const;
};

// Those with traffic, smallest first, so that the time that one leaves goes to a larger.
[[nodiscard]] std::vector<NetworkPart> parts_of(const NetworkProblem& problem, const Options& options);

// Gives units their own 1+1 in a plan, one way or both.
void add_one_plus_one(const Network& network, const NetworkPart& part, const PairDemand& demand, Units units,
                      bool both_ways, Plan& plan);
// The same both ways, on these two routes.
void add_two_routes(const Network& network, const NetworkPart& part,
                    const std::array<pricing::Path, 2>& routes, Units units, Plan& plan);

[[nodiscard]] std::vector<SpanId> spans_along(const pricing::DestinationGraph& graph,
                                              const pricing::Path& path);

}  // namespace hitless::engine
