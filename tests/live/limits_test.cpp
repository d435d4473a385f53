#include "model/limits.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <gmock/gmock.h>

#include "hitless/hitless.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

constexpr std::array kLimitedSchemes{Scheme::kAps, Scheme::kSdc, Scheme::kLdc, Scheme::kCpp};
constexpr NodeId kNear{0};
constexpr NodeId kFar{1};

// Spans side by side, of length 1, 2, 3 and so on.
Network side_by_side(const std::vector<double>& capacities) {
  Network network = make_network(2, {});
  for (const double capacity : capacities)
    network.set_details(network.spans.add({kNear, kFar, network.spans.size() + 1.0}), {.capacity = capacity});
  return network;
}

TEST(PlannerLimits, UnitsGoRoundFullSpansUntilNoneFit) {
  Planner planner(side_by_side({2, 2, 1, 1}), {.scheme = Scheme::kAps, .limits = {.capacity = true}});
  EXPECT_TRUE(planner.try_admit(kNear, kFar, 4).refusal);
  EXPECT_EQ(planner.cost(), 0);
  EXPECT_EQ(planner.admit(kNear, kFar, 3).cost, 2 * (1 + 2) + 3 + 4);
  const Refusal refusal = planner.try_admit(kNear, kFar).refusal.value_or(Refusal{Refusal::Why::kDelay});
  EXPECT_EQ(refusal.why, Refusal::Why::kCapacity);
  EXPECT_EQ(refusal.full_spans.size(), 2U);
  EXPECT_THROW(planner.admit(kNear, kFar), CapacityError);
  EXPECT_FALSE(planner.try_admit(kFar, kNear, 3).refusal);
}

TEST(PlannerLimits, AGraftFitsWhereNoNewPairDoes) {
  for (const Scheme scheme : kLimitedSchemes) {
    Planner planner(side_by_side({1, 1, 1}), {.scheme = scheme, .limits = {.capacity = true}});
    EXPECT_EQ(planner.try_admit(kNear, kFar, 2).refusal.has_value(), scheme == Scheme::kAps);
  }
}

TEST(PlannerLimits, WhatIsAlreadyPaidForIsFree) {
  for (const Scheme scheme : kLimitedSchemes) {
    Planner planner(side_by_side({9, 9, 9}), {.scheme = scheme, .limits = {.duplex = true, .module = 4}});
    EXPECT_EQ(planner.admit(kNear, kFar).cost, 2 * 4 * (1 + 2));
    EXPECT_EQ(planner.admit(kNear, kFar, 3).cost, 0);
    EXPECT_EQ(planner.admit(kFar, kNear, 4).cost, 0);
  }
}

TEST(PlannerLimits, DelayTakesDearerRoutesAndThenRefuses) {
  Network network = side_by_side({1, 1, 9, 9});
  for (const SpanId id : network.spans.ids())
    network.set_details(id, {.capacity = network.details_of(id).capacity, .price = 9 - index(id)});
  network.delay_limits = {{kFar, kNear, 1.5}};
  const Limits limits{.capacity = true, .max_delay_ms = 2, .demand_delays = true, .us_per_km = 1000};
  Planner planner(network, {.limits = limits, .prices = true});
  EXPECT_EQ(planner.admit(kNear, kFar).cost, 9 + 8);
  EXPECT_THROW(planner.admit(kNear, kFar), CapacityError);
  EXPECT_THROW(planner.admit(kFar, kNear), DelayError);
  EXPECT_EQ(planner.try_admit(kFar, kNear).refusal.value_or(Refusal{}).why, Refusal::Why::kDelay);
}

TEST(PlannerLimits, OptionsMayTightenASavedPlanThatAlreadyMeetsThem) {
  Planner planner(side_by_side({1, 1}), {.limits = {.module = 2}});
  planner.admit(kNear, kFar, 2);
  const Plan plan = planner.plan();
  EXPECT_EQ(Planner(plan, {.limits = {.duplex = true}}).cost(), 2 * plan.cost);
  EXPECT_THROW(Planner(plan, {.limits = {.capacity = true}}), InputError);
  EXPECT_THROW(Planner(plan, {.limits = {.module = 3}}), InputError);
}

// With a triangle beyond a bridge.
Network limited_network(Random& random) {
  Network network = random_multigraph(random, 5, 10, 1);
  network.demands.clear();
  for (const char* name : {"x", "y", "z"}) network.nodes.add({name});
  for (const auto& [a, b] : {std::pair(1, 5), {5, 6}, {6, 7}, {7, 5}})
    network.spans.add({NodeId{a}, NodeId{b}, 1});
  for (const SpanId id : network.spans.ids()) {
    network.spans[id].length = random.between(0, 9);
    network.set_details(id, {.capacity = random.between(1, 9), .price = random.between(0, 5)});
  }
  for (int i = 0; i < 6; ++i)
    network.delay_limits.push_back({NodeId{i}, NodeId{(i + random.between(1, 7)) % 8}, random.real(5, 30)});
  return network;
}

Options mixed_options(Random& random, Scheme scheme) {
  Options options{.scheme = scheme, .threads = 1, .prices = random.one_in(2)};
  options.limits = {
      !random.one_in(3), random.one_in(2), random.one_in(3) ? 3 : 1, {}, random.one_in(2), 1000};
  if (random.one_in(2)) options.limits.max_delay_ms = random.real(12, 35);
  options.protect.nodes = random.one_in(4);
  return options;
}

class LimitedRun {
 public:
  LimitedRun(Random& random, Scheme scheme)
      : random_(random),
        options_(mixed_options(random, scheme)),
        planner_(limited_network(random), options_) {}

  // Returns whether it was refused.
  bool step() {
    const Plan before = planner_.plan();
    const NodeId source{random_.between(0, 7)};
    const Demand demand{source, NodeId{(index(source) + random_.between(1, 7)) % 8}, random_.between(1, 3)};
    const std::optional<Change> change = call(demand);
    const Plan after = planner_.plan();
    EXPECT_THAT(verify(after), testing::IsEmpty());
    EXPECT_NEAR(planner_.cost(), paid_cost(after), 1e-6);
    EXPECT_TRUE(change ? std::abs(before.cost + change->cost - after.cost) < 1e-6 : before == after);
    if (random_.one_in(20)) planner_ = Planner(after, {.threads = 1});
    EXPECT_EQ(planner_.plan().limits, options_.limits);
    return !change;
  }

  // The bound that it kept up must hold for the engine's plan too.
  void replan() {
    const Plan before = planner_.plan();
    const Change change = planner_.replan(before.network.demands);
    const Plan after = planner_.plan();
    EXPECT_THAT(verify(after), testing::IsEmpty());
    EXPECT_NEAR(before.cost + change.cost, after.cost, 1e-6);
    EXPECT_LE(after.cost, before.cost + 1e-6);
    EXPECT_LE(before.lower_bound, after.cost + 1e-6);
  }

 private:
  std::optional<Change> call(const Demand& demand) {
    const Units held = planner_.units(demand.source, demand.destination);
    if (held > 0 && !random_.one_in(3))
      return planner_.release(demand.source, demand.destination, std::min(held, demand.units));
    if (random_.one_in(4)) return keep(demand);
    Admission admission = planner_.try_admit(demand.source, demand.destination, demand.units);
    if (!admission.refusal) return std::move(admission.change);
    EXPECT_EQ(admission.refusal->why == Refusal::Why::kDelay, admission.refusal->full_spans.empty());
    return std::nullopt;
  }

  std::optional<Change> keep(const Demand& demand) {
    try {
      return planner_.replan_some({&demand, 1}, {.keep = true});
    } catch (const UnprotectableError&) {
      return std::nullopt;
    }
  }

  Random& random_;
  Options options_;
  Planner planner_;
};

TEST(PlannerLimits, EveryCallLeavesAValidPlanAndARefusalChangesNothing) {
  int refused = 0;
  constexpr int kSeeds = 24;
  constexpr int kSteps = 30;
  for (int seed = 0; seed < kSeeds && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    LimitedRun run(random, kLimitedSchemes.at(seed % kLimitedSchemes.size()));
    for (int i = 0; i < kSteps && !HasFailure(); ++i) {
      refused += run.step() ? 1 : 0;
      if (i == kSteps / 4) run.replan();
    }
  }
  EXPECT_GT(refused, kSeeds);
  EXPECT_LT(refused, kSeeds * kSteps * 2 / 3);
}

}  // namespace
}  // namespace hitless::test
