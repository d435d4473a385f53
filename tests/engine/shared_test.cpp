// Coded path protection and shared backups.
#include <gmock/gmock.h>

#include "hitless/hitless.h"
#include "hitless/limits.h"
#include "tests/support/brute_force_failures.h"
#include "tests/support/brute_force_shared.h"
#include "tests/support/networks.h"

namespace hitless {
namespace {

// By turns the traffic is even, and there are risks or node failures.
struct CircuitCase {
  explicit CircuitCase(int seed) : protect{.risks = seed % 3 == 1, .nodes = seed % 7 == 2} {
    test::Random random(seed);
    const int nodes = random.between(3, 5);
    network = test::random_multigraph(random, nodes, nodes + random.between(1, 3), 1);
    test::add_random_risks(random, network);
    network.demands.clear();
    for (int a = 0; a < nodes; ++a) {
      for (int b = a + 1; b < nodes && network.demands.size() < 7; ++b) {
        if (b > 1 && random.one_in(3)) continue;
        const int units = random.between(1, 3);
        network.demands.push_back({NodeId{b}, NodeId{a}, units});
        const int back = seed % 2 == 0 ? units : random.between(0, 3);
        if (back > 0) network.demands.push_back({NodeId{a}, NodeId{b}, back});
      }
    }
  }

  [[nodiscard]] Plan exact_plan(Scheme scheme, std::optional<int> max_group = {}) const {
    return plan_network(network, {.scheme = scheme,
                                  .max_group = max_group,
                                  .gap = 0,
                                  .exact = true,
                                  .threads = 1,
                                  .protect = protect})
        .plan;
  }

  Network network;
  Protection protect;
};

Network two_way_example() {
  Network network = load_network(test::source_path("examples/nsfnet.json"));
  std::erase_if(network.demands,
                [](const Demand& d) { return index(d.source) > 5 || index(d.destination) > 5; });
  for (const int span : {0, 5, 9}) network.spans.add(Span(network.spans[SpanId{span}]));
  return network;
}

TEST(CodedPaths, TheExactSearchFindsAndProvesTheOptimaOfBruteForce) {
  int coded = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const CircuitCase made(seed);
    const std::optional<int> cap = seed % 5 == 4 ? std::optional(1 + seed % 2) : std::nullopt;
    const test::TreeOptima optima = test::tree_optima(made.network, made.protect, cap.value_or(99));
    const Plan plan = made.exact_plan(Scheme::kCpp, cap);
    const SharedPlan shared = plan.shared.value_or(SharedPlan());
    EXPECT_TRUE(shared.lp_proven);
    EXPECT_NEAR(shared.lp_value, optima.lp, 1e-5);
    EXPECT_NEAR(plan.cost, optima.whole, 1e-5);
    EXPECT_NEAR(plan.lower_bound, plan.cost, 1e-5);
    coded += std::ranges::any_of(shared.trees, [](const TreeGroup& g) { return g.connections.size() > 1; })
                 ? 1
                 : 0;
  }
  EXPECT_GT(coded, 15);
}

TEST(SharedBackups, TheLpIsThatOfEveryRouteAndBackup) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const CircuitCase made(seed);
    const double optimum = test::backup_lp_optimum(made.network, made.protect);
    const Plan plan = made.exact_plan(Scheme::kSbpp);
    const SharedPlan shared = plan.shared.value_or(SharedPlan());
    EXPECT_TRUE(shared.lp_proven);
    EXPECT_NEAR(shared.lp_value, optimum, 1e-5);
    EXPECT_GE(plan.lower_bound, optimum - 1e-5);
    EXPECT_LE(plan.cost, made.exact_plan(Scheme::kAps).cost + 1e-6);
  }
}

TEST(CodedPaths, WithoutAProofTheBoundIsNearThatOfSharedBackups) {
  Network network = two_way_example();
  for (const Demand& demand : std::vector(network.demands))
    network.demands.push_back({demand.destination, demand.source, demand.units});
  const Plan trees = plan_network(network, {.scheme = Scheme::kCpp}).plan;
  const double backups = plan_network(network, {.scheme = Scheme::kSbpp}).plan.cost;
  EXPECT_FALSE(trees.shared.value_or(SharedPlan()).lp_proven);
  EXPECT_THAT(trees.lower_bound, testing::AllOf(testing::Ge(0.98 * backups), testing::Le(backups)));
  EXPECT_LT(trees.cost, 0.85 * plan_network(network, {.scheme = Scheme::kAps}).plan.cost);
}

TEST(SharedSchemes, ThreadsChangeNothingAndNoTimeStillGivesAPlan) {
  const Network network = two_way_example();
  for (const Scheme scheme : {Scheme::kCpp, Scheme::kSbpp}) {
    const Plan alone = plan_network(network, {.scheme = scheme, .threads = 1}).plan;
    EXPECT_EQ(alone, plan_network(network, {.scheme = scheme, .threads = 3}).plan);
    const Result hurried = plan_network(network, {.scheme = scheme, .time_limit = 0});
    EXPECT_EQ(hurried.ending, Ending::kTimeLimit);
    EXPECT_THAT(verify(hurried.plan), testing::IsEmpty());
    EXPECT_LE(hurried.plan.lower_bound, alone.cost);
  }
}

TEST(SharedSchemes, EachSideOfABridgeIsPlannedApart) {
  const Network network =
      test::make_network(4, {{0, 1, 1}, {0, 1, 2}, {1, 2, 10}, {2, 3, 3}, {2, 3, 4}}, {{0, 3, 2}, {3, 0, 1}});
  EXPECT_EQ(plan_network(network, {.scheme = Scheme::kCpp}).plan.cost, 2 * 2 * (3 + 7) + 3 * 10);
  EXPECT_EQ(plan_network(network, {.scheme = Scheme::kSbpp}).plan.cost, 3 * (3 + 7) + 3 * 10);
}

TEST(SharedSchemes, APairWithNoTwoSafeRoutesGetsThree) {
  Network network = test::make_network(2, {{1, 0, 1}, {1, 0, 2}, {1, 0, 4}}, {{1, 0, 5}});
  for (const int span : {0, 1, 2}) network.risks.push_back({"duct", {SpanId{span}, SpanId{(span + 1) % 3}}});
  EXPECT_EQ(plan_network(network, {.scheme = Scheme::kCpp, .protect = {.risks = true}}).plan.cost, 2 * 5 * 7);
  EXPECT_EQ(plan_network(network, {.scheme = Scheme::kSbpp, .protect = {.risks = true}}).plan.cost, 5 * 7);
  for (const Scheme scheme : {Scheme::kCpp, Scheme::kSbpp})
    EXPECT_THROW((void)plan_network(network, {.scheme = scheme, .protect = {.pairs = true}}), InputError);
}

// At most four units, under a random mix of every limit.
struct LimitedCase {
  LimitedCase(int seed, Scheme scheme)
      : options{.scheme = scheme, .threads = 1, .protect = {.risks = seed % 5 == 1, .nodes = seed % 7 == 2}} {
    test::Random random(seed);
    const int nodes = random.between(3, 4);
    network = test::random_multigraph(random, nodes, nodes + random.between(1, 2), 1);
    test::add_random_risks(random, network);
    network.demands = {{NodeId{1}, NodeId{0}, 1}, {NodeId{2}, NodeId{random.between(0, 1)}, 1}};
    if (random.one_in(3)) {
      for (const Demand& d : std::vector(network.demands))
        network.demands.push_back({d.destination, d.source, d.units});
    } else {
      network.demands.front().units = 2;
    }
    Limits& limits = options.limits;
    limits = {.capacity = !random.one_in(3),
              .duplex = random.one_in(2),
              .module = random.between(1, 3),
              .us_per_km = 1000};
    options.prices = random.one_in(2);
    double total = 0;
    for (const SpanId id : network.spans.ids()) {
      total += network.spans[id].length;
      SpanDetails details;
      if (index(id) == 0 || !random.one_in(4)) details.capacity = random.between(1, 3);
      if (options.prices) details.price = random.between(0, 9);
      network.set_details(id, details);
    }
    if (random.one_in(3)) limits.max_delay_ms = total * random.between(50, 90) / 101;
    limits.demand_delays = random.one_in(3);
    network.delay_limits = {{NodeId{1}, NodeId{0}, total * random.between(50, 90) / 101}};
  }

  Network network;
  Options options;
};

void check_refusal(LimitedCase made, const Shortfall& shortfall, const test::LimitedOptima& optima) {
  EXPECT_GT(optima.overflow, 0);
  EXPECT_EQ(shortfall.is_proved, shortfall.least_units > 0);
  EXPECT_LE(shortfall.least_units, optima.overflow);
  EXPECT_THAT(shortfall.bottlenecks, testing::Not(testing::IsEmpty()));
  for (const auto& [span, units] : shortfall.additions) {
    SpanDetails details = made.network.details_of(span);
    details.capacity = details.capacity.value_or(0) + static_cast<double>(units);
    made.network.set_details(span, details);
  }
  EXPECT_THAT(verify(plan_network(made.network, made.options).plan), testing::IsEmpty());
}

class UnderLimits : public testing::TestWithParam<Scheme> {};
INSTANTIATE_TEST_SUITE_P(SharedSchemes, UnderLimits, testing::Values(Scheme::kCpp, Scheme::kSbpp));

TEST_P(UnderLimits, PlansBoundsAndRefusalsAgreeWithBruteForce) {
  int optimal = 0;
  int proved = 0;
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    const LimitedCase made(seed, GetParam());
    const test::LimitedOptima optima = test::limited_optima(made.network, made.options);
    try {
      const Plan plan = plan_network(made.network, made.options).plan;
      EXPECT_THAT(verify(plan), testing::IsEmpty());
      EXPECT_LE(plan.lower_bound, optima.cost + 1e-6);
      // A 1+1 of more routes is beyond the brute force.
      if (plan.destinations.empty()) {
        EXPECT_GE(plan.cost, optima.cost - 1e-6);
      }
      optimal += plan.cost <= optima.cost + 1e-6 ? 1 : 0;
    } catch (const CapacityError& error) {
      check_refusal(made, error.shortfall, optima);
      proved += error.shortfall.is_proved ? 1 : 0;
    } catch (const DelayError&) {
      EXPECT_EQ(optima.overflow, pricing::kInfinity);
    }
  }
  EXPECT_GT(optimal, 15);
  EXPECT_GT(proved, 3);
}

TEST_P(UnderLimits, ABridgeOverItsCapacityIsAProvedShortfall) {
  Network network = test::make_network(3, {{0, 1, 1}, {0, 1, 2}, {1, 2, 10}}, {{0, 2, 5}});
  network.set_details(SpanId{2}, {.capacity = 3});
  try {
    (void)plan_network(network, {.scheme = GetParam(), .limits = {.capacity = true}});
    ADD_FAILURE();
  } catch (const CapacityError& error) {
    EXPECT_TRUE(error.shortfall.is_proved);
    EXPECT_EQ(error.shortfall.least_units, 2);
    EXPECT_THAT(error.shortfall.additions, testing::ElementsAre(Shortfall::Addition{SpanId{2}, 2}));
  }
}

TEST_P(UnderLimits, CapacityIsWorthTheDetourThatItSaves) {
  Network network = test::make_network(2, {{0, 1, 1}, {0, 1, 2}, {0, 1, 30}}, {{0, 1, 10}, {1, 0, 10}});
  network.set_details(SpanId{0}, {.capacity = 4});
  const Result result = plan_network(network, {.scheme = GetParam(), .limits = {.capacity = true}});
  network.set_details(SpanId{0}, {.capacity = 5});
  const double saved = result.plan.cost -
                       plan_network(network, {.scheme = GetParam(), .limits = {.capacity = true}}).plan.cost;
  ASSERT_EQ(result.capacity_worth.size(), 3);
  EXPECT_GT(saved, 0);
  EXPECT_NEAR(result.capacity_worth[SpanId{0}], saved, 0.05 * saved);
  EXPECT_EQ(result.capacity_worth[SpanId{1}], 0);
}

}  // namespace
}  // namespace hitless
