// The analysis and simulation of cpp and sbpp plans.
#include <algorithm>

#include <gmock/gmock.h>

#include "analysis/figures.h"
#include "hitless/analysis.h"
#include "hitless/errors.h"
#include "model/delays.h"
#include "model/graph.h"
#include "model/loads.h"
#include "model/tree_verifier.h"
#include "tests/support/networks.h"

namespace hitless {
namespace {

Plan shared_plan_of(Scheme scheme, const Network& network, const SharedPlan& shared) {
  Plan plan{.scheme = scheme, .network = network, .shared = shared};
  plan.cost = cost_of(network, link_loads(plan));
  plan.lower_bound = plan.working_cost = working_cost(network);
  return plan;
}

// A random tree over all nodes, with routes of one or two spans of their own between random ends.
Plan random_tree_plan(test::Random& random) {
  const int nodes = random.between(3, 8);
  Network network = test::make_network(nodes, {});
  const auto add_span = [&](int a, int b) {
    return network.spans.add({NodeId{a}, NodeId{b}, 100.0 * random.between(0, 9)});
  };
  TreeGroup group{1};
  for (int node = 1; node < nodes; ++node) group.tree.push_back(add_span(random.between(0, node - 1), node));
  for (int left = random.between(1, 4); left > 0; --left) {
    const int a = random.between(0, nodes - 1);
    const int b = (a + random.between(1, nodes - 1)) % nodes;
    const int via = random.between(0, nodes - 1);
    group.connections.push_back({NodeId{a}, via == a || via == b
                                                ? std::vector{add_span(a, b)}
                                                : std::vector{add_span(a, via), add_span(via, b)}});
  }
  return shared_plan_of(Scheme::kCpp, network, {{group}});
}

TEST(TreeDelays, AreTheSlowestRouteAndThenTheTree) {
  test::Random random(1);
  for (int round = 0; round < 100; ++round) {
    const Plan plan = random_tree_plan(random);
    const TreeGroup& group = plan.shared->trees[0];
    // Each node's span leads to a smaller node.
    const auto distance = [&](NodeId a, NodeId b) {
      double length = 0;
      while (a != b) {
        NodeId& deeper = a > b ? a : b;
        const Span& span = plan.network.spans[SpanId{index(deeper) - 1}];
        length += span.length;
        deeper = span.a;
      }
      return length;
    };
    const TreeDelays delays(plan.network, group);
    for (const TreeDelays::End& end : delays.ends) {
      double slowest = 0;
      for (const Connection& connection : group.connections) {
        for (const NodeId from :
             {connection.from, nodes_along(plan.network, connection.from, connection.spans).back()})
          slowest = std::max(slowest, length_of(plan.network, connection.spans) + distance(from, end.node));
      }
      EXPECT_EQ(end.waits, slowest);
    }
  }
}

TEST(TreeSimulation, LosesNothingToOneCutOfEitherKind) {
  test::Random random(2);
  for (int round = 0; round < 30; ++round) {
    const Plan plan = random_tree_plan(random);
    SimulationOptions options{.frames = random.between(4, 30), .payload = 9, .threads = 1};
    options.assumptions.join_us = 500 * (round % 3);
    const Simulation simulation = simulate(plan, options);
    Simulation::Tally sum = simulation.intact;
    std::size_t one_way = 0;
    for (const Simulation::Tally& cut : simulation.cuts) {
      sum += cut;
      one_way += cut.links.size();
    }
    EXPECT_EQ(3 * one_way, 2 * simulation.cuts.size());
    EXPECT_GT(sum.destroyed, 0);
    EXPECT_EQ(sum.lost + sum.wrong + sum.exposed, 0);
  }
}

TEST(TreeSimulation, AgreesWithTheVerifierAndTheAnalysisOnTwoCuts) {
  test::Random random(3);
  for (int round = 0; round < 15; ++round) {
    const Plan plan = random_tree_plan(random);
    const TreeGroup& group = plan.shared->trees[0];
    SimulationOptions options{.frames = 6, .payload = 8, .threads = 1};
    options.assumptions.cut_rate = 1e-3;
    for (const SpanId second : plan.network.spans.ids()) {
      for (int first = 0; first < index(second); ++first) options.cuts.push_back({SpanId{first}, second});
    }
    double expected = 0;
    for (const Simulation::Tally& cut : simulate(plan, options).cuts) {
      const double lost = 2.0 * static_cast<double>(lost_connections(plan.network, group, cut.spans).size());
      EXPECT_EQ(cut.wrong, 0);
      EXPECT_EQ(cut.units_lost, lost);
      expected += lost * analysis::downtime(plan.network, cut.spans[0], options.assumptions) *
                  analysis::downtime(plan.network, cut.spans[1], options.assumptions);
    }
    double found = 0;
    const analysis::Risks risks(plan.network, options.assumptions);
    for (const auto& [ends, leg] :
         analysis::assess_tree(plan.network, group, risks, options.assumptions).legs)
      found += leg.unavailability;
    EXPECT_NEAR(found, expected, 1e-4 * expected);
  }
}

// Two rungs, 0-1 and 2-3, on either side of a third, 4-5. One duct holds the outer two.
Network ladder_with_duct() {
  Network network = test::make_network(
      6, {{0, 1, 200}, {2, 3, 400}, {4, 5, 200}, {0, 4, 200}, {1, 5, 200}, {2, 4, 200}, {3, 5, 200}},
      {{0, 1, 3}, {2, 3, 3}});
  network.risks.push_back({"duct", {SpanId{0}, SpanId{1}}});
  return network;
}

TEST(TreeAnalysis, GivesDelaysBuffersAndLosses) {
  const TreeGroup group{3,
                        {{NodeId{0}, {SpanId{0}}}, {NodeId{2}, {SpanId{1}}}},
                        {SpanId{2}, SpanId{3}, SpanId{4}, SpanId{5}, SpanId{6}}};
  const Plan plan = shared_plan_of(Scheme::kCpp, ladder_with_duct(), {{group}});
  const Analysis result = analyse(plan, {.join_us = 0});
  EXPECT_DOUBLE_EQ(result.demands[0].delay_ms, 5);  // The longer route, and then 2-4-5-1.
  EXPECT_DOUBLE_EQ(result.demands[0].differential_ms, 4);
  EXPECT_DOUBLE_EQ(result.nodes[NodeId{1}].buffer_bytes, 3 * (5 + 4) * 125'000.0);
  EXPECT_EQ(result.nodes[NodeId{4}].transit_units, 0);
  EXPECT_EQ(result.risks[0].transit_units, 6);
  EXPECT_EQ(units_at_risk(plan), (std::vector<RiskLoss>{{0, 6}}));
  EXPECT_THAT(verify_against(plan, {.risks = true}), testing::ElementsAre(testing::HasSubstr("duct")));
  EXPECT_THAT(verify_against(plan, {.nodes = true}), testing::IsEmpty());
  EXPECT_THROW(static_cast<void>(verify_against(plan, {.pairs = true})), InputError);
}

TEST(BackupAnalysis, GivesRecoveryTimesAndFindsTooLittleSpareCapacity) {
  const Plan plan =
      shared_plan_of(Scheme::kSbpp, ladder_with_duct(),
                     {.routes = {{NodeId{0}, {SpanId{0}}, {SpanId{3}, SpanId{2}, SpanId{4}}, 3},
                                 {NodeId{2}, {SpanId{1}}, {SpanId{5}, SpanId{2}, SpanId{6}}, 3}}});
  const Analysis result = analyse(plan);
  EXPECT_DOUBLE_EQ(result.demands[1].delay_ms, 2);
  EXPECT_NEAR(result.recovery.backup_worst_ms, 10 + 2 * 3.3 + 10 + 2, 1e-9);
  EXPECT_NEAR(result.recovery.backup_mean_ms, 10 + 2 * 3.3 + 10 + 1.5, 1e-9);
  EXPECT_FALSE(result.neglected);
  EXPECT_EQ(result.risks[0].transit_units, 3);
  EXPECT_EQ(units_at_risk(plan), (std::vector<RiskLoss>{{0, 3}}));
  EXPECT_THAT(verify_against(plan, {.risks = true}),
              testing::ElementsAre(testing::HasSubstr("3 units with no spare capacity")));
  EXPECT_THAT(verify_against(plan, {.nodes = true}), testing::IsEmpty());
  EXPECT_THROW(static_cast<void>(simulate(plan)), InputError);
}

}  // namespace
}  // namespace hitless
