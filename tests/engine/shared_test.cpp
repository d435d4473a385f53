// Coded path protection and shared backups.
#include <gmock/gmock.h>

#include "hitless/hitless.h"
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

}  // namespace
}  // namespace hitless
