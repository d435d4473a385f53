// Planning all destinations together, under duplex costs, modules, capacities and delay limits.
#include <cmath>

#include <gmock/gmock.h>

#include "bench/backbone.h"
#include "hitless/hitless.h"
#include "model/limits.h"
#include "model/plan.h"
#include "tests/support/brute_force_failures.h"
#include "tests/support/brute_force_limits.h"
#include "tests/support/networks.h"

namespace hitless {
namespace {

// Four units, of which two or three go to node 0, with each option on or off by chance.
struct JointCase {
  explicit JointCase(int seed) {
    test::Random random(seed);
    const int nodes = random.between(3, 4);
    network = test::random_multigraph(random, nodes, nodes + random.between(2, 3), 1);
    test::add_random_risks(random, network);
    const NodeId other{random.between(1, nodes - 1)};
    network.demands = {
        {NodeId{1}, NodeId{0}, 1}, {NodeId{2}, NodeId{0}, 1 + seed % 2}, {NodeId{0}, other, 2 - seed % 2}};
    double total = 0;
    for (const SpanId id : network.spans.ids()) {
      total += network.spans[id].length;
      network.set_details(id, {.capacity = random.between(1, 3), .price = random.between(0, 9)});
    }
    network.delay_limits = {{NodeId{2}, NodeId{0}, random.real(0.3, 0.8) * total / 200}};
    options = {.max_group = 2, .gap = 0, .exact = true, .threads = 1, .prices = random.one_in(2)};
    options.limits.duplex = random.one_in(2);
    options.limits.module = random.between(1, 2);
    options.limits.capacity = random.one_in(2) || !options.limits.couples();
    options.limits.demand_delays = random.one_in(3);
  }

  // The network with the prices that apply.
  [[nodiscard]] Network priced() const {
    Network own = network;
    for (SpanDetails& details : own.span_details)
      details.price = options.prices ? details.price : std::nullopt;
    return own;
  }

  Network network;
  Options options;
};

struct Tally {
  int optimal = 0, planned = 0, proved_refusals = 0, missed = 0;
};

void hold_to_brute_force(const JointCase& made, Tally& tally) {
  const bool codes = made.options.scheme != Scheme::kAps;
  const bool is_among_them = made.options.scheme != Scheme::kLdc;
  const test::LimitedOptimum best = test::limited_optimum(made.priced(), made.options.limits, codes);
  try {
    const Plan plan = plan_network(made.network, made.options).plan;
    EXPECT_LE(plan.lower_bound, best.cost + 1e-6);
    EXPECT_TRUE(!is_among_them || plan.cost >= best.cost - 1e-6);
    ++tally.planned;
    tally.optimal += plan.cost <= best.cost + 1e-6 ? 1 : 0;
  } catch (const CapacityError& error) {
    const Shortfall& found = error.shortfall;
    double added = 0;
    for (const Shortfall::Addition& addition : found.additions) added += static_cast<double>(addition.units);
    EXPECT_LE(static_cast<double>(found.least_units), best.lacking);
    EXPECT_TRUE(!is_among_them || added >= best.lacking);
    EXPECT_FALSE(found.bottlenecks.empty());
    tally.proved_refusals += found.is_proved ? 1 : 0;
    tally.missed += best.lacking == 0 ? 1 : 0;
  } catch (const DelayError&) {
    EXPECT_TRUE(std::isinf(best.lacking));
  }
}

TEST(Joint, BoundsAndRefusalsAreTrueAndMostPlansAreOptimalWithEveryOptionMixed) {
  for (const Scheme scheme : {Scheme::kAps, Scheme::kSdc, Scheme::kLdc}) {
    Tally tally;
    for (int seed = 0; seed < 60; ++seed) {
      SCOPED_TRACE(testing::Message() << name_of(scheme) << " " << seed);
      JointCase made(seed);
      made.options.scheme = scheme;
      hold_to_brute_force(made, tally);
    }
    EXPECT_GT(tally.planned, 25) << name_of(scheme);
    EXPECT_GE(tally.optimal, 0.9 * tally.planned) << name_of(scheme);
    EXPECT_GT(tally.proved_refusals, 3) << name_of(scheme);
    EXPECT_LE(tally.missed, 1) << name_of(scheme);
  }
}

TEST(Joint, UnderFailuresThePlanIsValidAndNoDearerThanOnePlusOne) {
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    JointCase made(seed);
    made.options.scheme = seed % 2 == 0 ? Scheme::kSdc : Scheme::kLdc;
    made.options.protect = {.risks = seed % 3 == 0, .nodes = seed % 3 == 1, .pairs = seed % 3 == 2};
    made.options.limits = {.duplex = true, .module = made.options.limits.module};
    const Result result = plan_network(made.network, made.options);
    EXPECT_THAT(verify(result.plan), testing::IsEmpty());
    EXPECT_LE(result.plan.cost, result.total.pair_cost + 1e-6);
  }
}

// Three parallel spans, of which the shortest holds 4 of the 6 units.
Network three_spans_with_capacities(double first, double others) {
  Network network = test::make_network(2, {{1, 0, 1}, {1, 0, 2}, {1, 0, 5}}, {{1, 0, 6}});
  for (const SpanId id : network.spans.ids())
    network.set_details(id, {.capacity = index(id) == 0 ? first : others});
  return network;
}

TEST(Joint, AFullSpanIsWorthTheDetourThatItForces) {
  const Result result =
      plan_network(three_spans_with_capacities(4, 9), {.scheme = Scheme::kAps, .limits = {.capacity = true}});
  EXPECT_EQ(result.plan.cost, 4 * 1 + 6 * 2 + 2 * 5);
  EXPECT_THAT(std::vector(result.capacity_worth.begin(), result.capacity_worth.end()),
              testing::ElementsAre(testing::DoubleNear(4, 1e-6), 0, 0));
}

TEST(Joint, TooLittleCapacityIsProvedWithTheLeastToAdd) {
  try {
    (void)plan_network(three_spans_with_capacities(2, 2),
                       {.scheme = Scheme::kSdc, .limits = {.capacity = true}});
    FAIL();
  } catch (const CapacityError& error) {
    EXPECT_TRUE(error.shortfall.is_proved);
    EXPECT_EQ(error.shortfall.least_units, 3);
    EXPECT_THAT(error.what(), testing::HasSubstr("It fits with 3 more units"));
  }
}

TEST(Joint, PlanningTogetherBeatsPlanningApartAndThreadsChangeNothing) {
  Network network = load_network(test::source_path("examples/nsfnet.json"));
  std::erase_if(network.demands,
                [](const Demand& d) { return index(d.source) > 6 || index(d.destination) > 6; });
  Plan apart = plan_network(network).plan;
  apart.limits.duplex = true;
  const Plan together = plan_network(network, {.threads = 1, .limits = apart.limits}).plan;
  EXPECT_LT(together.cost, 0.99 * paid_cost(apart));
  EXPECT_LT(together.cost, 1.01 * together.lower_bound);
  EXPECT_EQ(together, plan_network(network, {.threads = 3, .limits = apart.limits}).plan);
}

// It takes enough rounds for the master to drop columns.
// Here some group uses only links whose price is 0, and its source's dual is 0 but for rounding.
TEST(Joint, AFreeGroupDoesNotSpoilTheProof) {
  const Network network = bench::generate_backbone({.nodes = 10, .spans = 16, .units = 1000, .seed = 4});
  Options options;
  options.limits.duplex = true;
  EXPECT_TRUE(is_lp_proven(plan_network(network, options).plan));
}

TEST(Joint, AProvedLpIsTheBound) {
  Network network = load_network(test::source_path("examples/nsfnet.json"));
  std::erase_if(network.demands,
                [](const Demand& d) { return index(d.source) > 9 || index(d.destination) > 9; });
  const Plan plan = plan_network(network, {.limits = {.duplex = true}}).plan;
  EXPECT_TRUE(is_lp_proven(plan));
  EXPECT_LT(plan.cost, 1.003 * plan.lower_bound);
}

}  // namespace
}  // namespace hitless
