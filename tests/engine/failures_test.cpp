// Planning for shared risks, node failures and pairs of cuts.
#include <gmock/gmock.h>

#include "bench/backbone.h"
#include "hitless/hitless.h"
#include "tests/support/brute_force_failures.h"
#include "tests/support/networks.h"

namespace hitless {
namespace {

struct FailureCase {
  explicit FailureCase(int seed) {
    test::Random random(seed);
    const int nodes = random.between(3, 6);
    network = test::random_multigraph(random, nodes, nodes + random.between(2, 4), 4);
    test::add_random_risks(random, network);
    protect = {.risks = seed % 4 != 1, .nodes = seed % 4 == 1 || seed % 5 == 0, .pairs = seed % 8 == 2};
  }

  [[nodiscard]] Plan exact_plan(Scheme scheme) const {
    return plan_network(network,
                        {.scheme = scheme, .gap = 0, .exact = true, .threads = 1, .protect = protect})
        .plan;
  }

  Network network;
  Protection protect;
};

// Three routes from node 1 to node 0, of which every two share a duct.
Network network_with_no_two_safe_routes() {
  Network network = test::make_network(2, {{1, 0, 1}, {1, 0, 2}, {1, 0, 4}}, {{1, 0, 5}});
  for (const int span : {0, 1, 2})
    network.risks.push_back({"duct " + std::to_string(span), {SpanId{span}, SpanId{(span + 1) % 3}}});
  return network;
}

TEST(Failures, TheSystematicCodeFindsAndProvesTheOptimaOfBruteForce) {
  int dearer = 0;
  for (int seed = 0; seed < 250; ++seed) {
    SCOPED_TRACE(seed);
    const FailureCase made(seed);
    const test::GroupCosts groups = test::every_surviving_group(made.network, made.protect, 99);
    const DestinationPlan part = made.exact_plan(Scheme::kSdc).destinations.at(0);
    EXPECT_TRUE(part.lp_proven);
    EXPECT_NEAR(part.lp_value, test::lp_optimum(made.network, groups), 1e-6);
    EXPECT_NEAR(part.cost, test::integer_optimum(made.network, groups), 1e-6);
    EXPECT_EQ(part.lower_bound, part.cost);
    const Plan copies = made.exact_plan(Scheme::kAps);
    EXPECT_NEAR(
        copies.cost,
        test::integer_optimum(made.network, test::every_surviving_group(made.network, made.protect, 1)),
        1e-6);
    dearer += part.cost < copies.cost && part.cost > 1.001 * plan_network(made.network).plan.cost ? 1 : 0;
  }
  EXPECT_GT(dearer, 40);
}

TEST(Failures, TheCutBoundIsThatOfEveryRowAndTheCodesLieAboveItInOrder) {
  for (int seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    const FailureCase made(seed);
    const double bound = bound_network(made.network, {}, {.protect = made.protect}).lower_bound;
    EXPECT_NEAR(bound, test::cut_bound_over_all_failures(made.network, made.protect), 1e-6);
    double before = made.exact_plan(Scheme::kSdc).cost;
    for (const Scheme scheme : {Scheme::kNsdc, Scheme::kCdc, Scheme::kLdc}) {
      const double cost = made.exact_plan(scheme).cost;
      EXPECT_LE(cost, std::exchange(before, cost) + 1e-6);
      EXPECT_GE(cost, bound - 1e-6);
    }
  }
}

TEST(Failures, ASearchThatIsCutShortKeepsItsPromiseAndATrueBound) {
  int unproved = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const FailureCase made(seed);
    for (const Scheme scheme : {Scheme::kAps, Scheme::kSdc}) {
      const Result rushed =
          plan_network(made.network, {.scheme = scheme, .time_limit = 0, .protect = made.protect});
      const double optimum = made.exact_plan(scheme).cost;
      EXPECT_LE(rushed.plan.lower_bound, optimum + 1e-6);
      EXPECT_TRUE(rushed.ending != Ending::kSolved || rushed.plan.cost <= 1.0001 * optimum);
      unproved += scheme == Scheme::kAps && rushed.ending != Ending::kSolved ? 1 : 0;
    }
  }
  EXPECT_GT(unproved, 0);
}

TEST(Failures, OneSignalTakesThreeRoutesWhereTwoWillNotDo) {
  const Network network = network_with_no_two_safe_routes();
  const Plan plan = plan_network(network, {.scheme = Scheme::kAps, .protect = {.risks = true}}).plan;
  EXPECT_EQ(plan.cost, 35);
  EXPECT_EQ(plan.lower_bound, 35);
  EXPECT_THAT(to_json(plan), testing::HasSubstr("\"version\": 2"));
  EXPECT_EQ(parse_plan(to_json(plan)), plan);
  Plan claims_less = plan;
  claims_less.protect = {};
  EXPECT_THAT(verify(claims_less), testing::Contains(testing::HasSubstr("takes 3 paths")));
}

TEST(Failures, TheSampleOfAProtectedPlanOpensWhole) {
  const std::string text = test::source_text("tests/data/plan-2-protected.json");
  const Plan plan = parse_plan(text);
  EXPECT_EQ(plan.protect, (Protection{.risks = true, .nodes = true}));
  EXPECT_THAT(verify(plan), testing::IsEmpty());
  EXPECT_EQ(to_json(plan), text);
}

TEST(Failures, TheVerifierNamesTheFailureThatAPlanDoesNotSurvive) {
  Plan plan = plan_network(network_with_no_two_safe_routes(), {.scheme = Scheme::kAps}).plan;
  EXPECT_THAT(verify(plan), testing::IsEmpty());
  plan.protect = {.risks = true};
  EXPECT_THAT(verify(plan), testing::Contains(testing::HasSubstr("when risk \"duct 0\" fails")));
  plan.protect = {.pairs = true};
  EXPECT_THAT(verify(plan), testing::Contains(testing::HasSubstr("when spans 0 and 1 fail")));
  plan.protect = {.nodes = true};
  EXPECT_THAT(verify(plan), testing::IsEmpty());
}

TEST(Failures, StrictRefusesWhatAFailureCutsOffUnlessAnEndHasFailed) {
  Network network = network_with_no_two_safe_routes();
  const Options strict{.strict = true, .protect = {.risks = true, .nodes = true}};
  EXPECT_NO_THROW((void)plan_network(network, strict));
  network.risks.push_back({"trench", {SpanId{0}, SpanId{1}, SpanId{2}}});
  EXPECT_THROW((void)plan_network(network, strict), UnprotectableError);
  EXPECT_THROW((void)compare_schemes(network, {}, strict), UnprotectableError);
}

TEST(Failures, WhatModelsSingleSpansOnlyRefuses) {
  const Network network = network_with_no_two_safe_routes();
  const Protection nodes{.nodes = true};
  EXPECT_THROW((void)plan_network(network, {.scheme = Scheme::kPcycle, .protect = nodes}), InputError);
  EXPECT_THROW((void)plan_network(network, {.approach = Approach::kTwoStep, .protect = nodes}), InputError);
  EXPECT_THROW((void)plan_network(network, {.pricing = PricingMethod::kDiagram, .protect = nodes}),
               InputError);
  EXPECT_THROW((void)bound_network(network, 3, {.protect = nodes}), InputError);
  Network wide = network;
  while (wide.spans.size() <= kMaxSpansForPairs) wide.spans.add({NodeId{0}, NodeId{1}, 1});
  EXPECT_THROW((void)plan_network(wide, {.protect = {.pairs = true}}), InputError);
}

TEST(Failures, PlansAreTheSameBytesAtAnyThreadCount) {
  const Network network = bench::generate_backbone({.nodes = 9, .spans = 16, .units = 400});
  for (Options options :
       {Options{.protect = {.nodes = true}}, Options{.scheme = Scheme::kLdc, .protect = {.pairs = true}}}) {
    options.threads = 1;
    const std::string text = to_json(plan_network(network, options).plan);
    options.threads = 2;
    EXPECT_EQ(to_json(plan_network(network, options).plan), text);
  }
}

}  // namespace
}  // namespace hitless
