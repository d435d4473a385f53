#include "engine/schemes/capacity_findings.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "model/limits.h"

namespace hitless::engine {
namespace {

constexpr Work kOverflowBoundWork = 5 * kSecond;
constexpr double kOverflowGap = 1e-4;
constexpr double kOverflowRounding = 1e-7;  // Of the terms that cancel in the bound.
constexpr double kBottleneckShare = 0.05;   // Of the largest toll.

}  // namespace

CapacityFindings::CapacityFindings(const NetworkProblem& problem, const Options& options)
    : problem_(problem), options_(options) {
  if (!options.limits.capacity) return;
  if (problem.capacity_worth != nullptr) problem.capacity_worth->assign(problem.network.spans.size(), 0);
  const LinkLoads loads = bridge_loads(problem.network, problem.decomposition.legs.bridges);
  for (const auto& [span, units] : overloads(problem.network, options.limits, loads))
    add_proof(units, {&span, 1});
}

void CapacityFindings::add_proof(Units least_units, std::span<const SpanId> bottlenecks) {
  shortfall_.least_units += least_units;
  shortfall_.bottlenecks.insert(shortfall_.bottlenecks.end(), bottlenecks.begin(), bottlenecks.end());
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
  const double largest = std::ranges::max(result.worth);
  std::vector<SpanId> bottlenecks;
  for (const pricing::Edge edge : result.worth.ids()) {
    if (result.worth[edge] >= kBottleneckShare * largest) bottlenecks.push_back(part.graph.span(edge));
  }
  add_proof(static_cast<Units>(least), bottlenecks);
}

void CapacityFindings::refuse_overloads(const LinkLoads& loads) const {
  Shortfall shortfall = shortfall_;
  shortfall.additions = overloads(problem_.network, options_.limits, loads);
  if (shortfall.additions.empty()) return;
  shortfall.is_proved = is_proved();
  if (!shortfall.is_proved) {
    for (const Shortfall::Addition& addition : shortfall.additions)
      shortfall.bottlenecks.push_back(addition.span);
  }
  std::sort(shortfall.bottlenecks.begin(), shortfall.bottlenecks.end());
  throw capacity_error(problem_.network, options_.scheme, std::move(shortfall));
}

void CapacityFindings::charge_or_refuse(Plan& plan) const {
  if (!options_.limits.couples()) return;
  plan.network = problem_.network;
  plan.bridges = problem_.decomposition.legs.bridges;
  plan.protect = options_.protect;
  const LinkLoads loads = link_loads(plan);
  refuse_overloads(loads);
  plan.cost = paid_cost(problem_.network, options_.limits, loads);
}

}  // namespace hitless::engine
