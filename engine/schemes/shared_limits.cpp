#include "engine/schemes/shared_limits.h"

#include <algorithm>
#include <cmath>

#include "model/limits.h"

namespace hitless::engine {
namespace {

constexpr Work kOverflowBoundWork = 5 * kSecond;
constexpr double kOverflowGap = 1e-4;
constexpr double kOverflowRounding = 1e-7;  // Of the terms that cancel in the bound.
constexpr double kBottleneckShare = 0.05;   // Of the largest toll.

}  // namespace

double paid_for_bridges(const NetworkProblem& problem, const Limits& limits) {
  const std::vector<BridgeLoad>& bridges = problem.decomposition.legs.bridges;
  return limits.couples() ? paid_cost(problem.network, limits, bridges)
                          : bridge_cost(problem.network, bridges);
}

CapacityFindings::CapacityFindings(const NetworkProblem& problem, const Options& options)
    : problem_(problem), options_(options) {
  if (!options.limits.capacity) return;
  if (problem.capacity_worth != nullptr) problem.capacity_worth->assign(problem.network.spans.size(), 0);
  const LinkLoads loads = bridge_loads(problem.network, problem.decomposition.legs.bridges);
  for (const auto& [span, units] : overloads(problem.network, options.limits, loads)) {
    shortfall_.bottlenecks.push_back(span);
    shortfall_.least_units += units;
  }
}

void CapacityFindings::add_worth(const NetworkPart& part, const pricing::PerEdge<double>& worth) const {
  if (!options_.limits.capacity || problem_.capacity_worth == nullptr) return;
  for (const pricing::Edge edge : worth.ids())
    (*problem_.capacity_worth)[part.graph.span(edge)] = worth[edge];
}

void CapacityFindings::bound_overflow(const NetworkPart& part, std::span<const PairDemand> demands,
                                      bool is_two_way, const Interruption& interruption) {
  const std::vector<PairDemand> relaxed = part.for_bounds(demands);
  BackupPool pool(part, relaxed, is_two_way, /*counts_overflow=*/true);
  const BackupResult result =
      solve_backup_lp(pool, {kOverflowBoundWork, options_.memory_limit, kOverflowGap}, interruption);
  const double least = std::ceil(result.bound - kOverflowRounding * (1 + pool.tolls.worth_of_capacity()));
  if (least <= 0) return;
  shortfall_.least_units += static_cast<Units>(least);
  const double largest = std::ranges::max(result.worth);
  for (const pricing::Edge edge : result.worth.ids()) {
    if (result.worth[edge] >= kBottleneckShare * largest)
      shortfall_.bottlenecks.push_back(part.graph.span(edge));
  }
}

void CapacityFindings::settle(Plan& plan) {
  if (!options_.limits.couples()) return;
  Plan whole = plan;
  whole.network = problem_.network;
  whole.bridges = problem_.decomposition.legs.bridges;
  whole.protect = options_.protect;
  const LinkLoads loads = link_loads(whole);
  plan.cost = paid_cost(problem_.network, options_.limits, loads);
  shortfall_.additions = overloads(problem_.network, options_.limits, loads);
  if (shortfall_.additions.empty()) return;
  shortfall_.is_proved = is_proved();
  if (!shortfall_.is_proved) {
    for (const Shortfall::Addition& addition : shortfall_.additions)
      shortfall_.bottlenecks.push_back(addition.span);
  }
  std::sort(shortfall_.bottlenecks.begin(), shortfall_.bottlenecks.end());
  throw capacity_error(problem_.network, plan.scheme, shortfall_);
}

}  // namespace hitless::engine
