#include "engine/standing.h"

#include <algorithm>
#include <functional>

#include "pricing/pairs.h"
#include "pricing/streams.h"

namespace hitless::engine {
namespace {

using pricing::Vertex;

// A group holds two disjoint paths for any one of its signals and, in further subgroups, a path for each
// other. So it costs its signals' distances and at least the largest of their detours, a pair's cost less the
// distance. The detours paid are least when groups are filled in falling order of detour.
double detour_bound(const Instance& instance) {
  std::vector<std::pair<double, Units>> detours;
  for (const pricing::Column& pair : instance.pairs) {
    const Vertex source = pair.sources.front();
    detours.emplace_back(pair.cost - instance.basin.distance(source), instance.traffic[source]);
  }
  std::sort(detours.begin(), detours.end(), std::greater<>());
  const auto groups_for = [size = instance.scope(Scheme::kSdc).most_signals](Units units) {
    return (units + size - 1) / size;
  };
  double bound = instance.working_cost;
  Units before = 0;
  for (const auto& [detour, units] : detours) {
    bound += detour * static_cast<double>(groups_for(before + units) - groups_for(before));
    before += units;
  }
  return bound;
}

}  // namespace

Instance::Instance(const Network& network, const pricing::Incidence& incidence, std::span<const Demand> legs,
                   Scheme asked, std::optional<int> max_group)
    : basin(network, incidence, legs.front().destination) {
  // Each primary and the parity need a span of their own, at the destination and at a source.
  pricing::Scope scope;
  const int links = basin.degree(pricing::kDestination);
  scope.most_signals = std::min(links - 1, max_group.value_or(links));
  std::vector<Vertex> sources;
  for (const Vertex v : basin.vertices()) {
    const auto leg = std::partition_point(legs.begin(), legs.end(),
                                          [&](const Demand& d) { return d.source < basin.node(v); });
    const bool is_source = leg != legs.end() && leg->source == basin.node(v);
    traffic.add(is_source ? leg->units : 0);
    scope.most_from.add(is_source ? std::min(scope.most_signals, basin.degree(v) - 1) : 0);
    if (is_source) sources.push_back(v);
  }
  for (const Scheme stage : {Scheme::kSdc, Scheme::kNsdc, Scheme::kCdc}) {
    scope.scheme = stage;
    // Coherent paths may leave a source together.
    for (const Vertex source : sources)
      scope.most_from[source] = stage == Scheme::kCdc ? scope.most_signals : scope.most_from[source];
    scopes[stage] = scope;
  }
  set_scheme(asked);
  pairs = disjoint_pairs(basin, sources);
  set_traffic(traffic);
}

// Up to two signals, every code tree is a star.
bool Instance::adds_groups(Scheme stage) const {
  return scope(stage).most_signals >= (stage == Scheme::kNsdc ? 3 : 2);
}

void Instance::set_scheme(Scheme asked) {
  scheme = asked;
  stages.clear();
  for (const Scheme stage : {Scheme::kSdc, Scheme::kNsdc, Scheme::kCdc}) {
    if (stage <= scheme && adds_groups(stage)) stages.push_back(stage);
  }
}

PlanClass Instance::plans_of(Scheme stage) const {
  for (const Scheme next : {Scheme::kSdc, Scheme::kNsdc, Scheme::kCdc}) {
    if (next > stage && (next > scheme || adds_groups(next))) break;
    stage = std::max(stage, next);
  }
  return {stage, scope(Scheme::kSdc).most_signals};
}

void Instance::set_traffic(Traffic units) {
  traffic = std::move(units);
  working_cost = pair_cost = 0;
  for (const pricing::Column& pair : pairs) {
    const auto count = static_cast<double>(traffic[pair.sources.front()]);
    working_cost += count * basin.distance(pair.sources.front());
    pair_cost += count * pair.cost;
  }
}

Standing::Standing(const Instance& instance)
    : cost(instance.pair_cost),
      lp_value(cost),
      lp_proven(instance.stages.empty()),
      bound{lp_proven ? cost : detour_bound(instance), lp_proven ? BoundSource::kLp : BoundSource::kDetours,
            instance.plans_of(instance.scheme)},
      stage_bound(bound) {
  for (const pricing::Column& pair : instance.pairs) {
    if (const Units units = instance.traffic[pair.sources.front()]; units > 0)
      placed.emplace_back(pair, units);
  }
}

void Standing::must_beat(double held) {
  cost = held;
  placed.clear();
}

std::optional<int> stated_cap(const PlanClass& plans) {
  return plans.scheme == Scheme::kCdc ? plans.max_signals : std::nullopt;
}

// A placement is also a solution of the LP, so the LP's value is at most its cost.
DestinationPlan Standing::figures(const Instance& instance, bool for_stage) const {
  const LowerBound& best = for_stage && stage_bound.value > bound.value ? stage_bound : bound;
  return {.node = instance.basin.node(pricing::kDestination),
          .cost = cost,
          .lp_value = std::min(lp_value, cost),
          .lp_proven = lp_proven || (for_stage && stage_proven),
          .lower_bound = best.reported_for(cost),
          .bound_source = best.source,
          .max_signals = stated_cap(best.holds_for)};
}

DestinationPlan Standing::plan(const Instance& instance, bool for_stage) const {
  DestinationPlan plan = figures(instance, for_stage);
  for (const auto& [column, count] : placed) plan.groups.push_back(to_group(instance.basin, column, count));
  return plan;
}

}  // namespace hitless::engine
