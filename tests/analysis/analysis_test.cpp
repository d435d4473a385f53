#include <gmock/gmock.h>

#include "analysis/losses.h"
#include "bench/backbone.h"
#include "hitless/hitless.h"
#include "tests/support/linear_groups.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

// Sources 1 and 2 have primaries of 1,000 and 1,200 km to node 0. Their parity meets at node 3, after 200 and
// 400 km, and goes on for 2,000. Node 4 hangs on node 1 by a bridge of 100 km.
Plan star_plan(Scheme scheme = Scheme::kSdc) {
  const Network network =
      make_network(5, {{1, 0, 1000}, {2, 0, 1200}, {1, 3, 200}, {2, 3, 400}, {3, 0, 2000}, {4, 1, 100}},
                   {{1, 0, 2}, {2, 0, 3}, {4, 0, 1}});
  return plan_network(network, {.scheme = scheme}).plan;
}

double down(double km) { return 1 - 1 / (1 + 2 * km / 1000 * 12 / 8766); }

TEST(Analysis, ACodedGroupHasTheDelaysBuffersAndRisksOfItsFormulas) {
  const Plan plan = star_plan();
  ASSERT_EQ(plan.cost, 3 * 4800 + 100);
  const Analysis analysis = analyse(plan, {.join_us = 0, .unit_gbps = 8});
  ASSERT_EQ(analysis.demands.size(), 3);
  EXPECT_DOUBLE_EQ(analysis.demands[0].delay_ms, 12);
  EXPECT_DOUBLE_EQ(analysis.demands[0].differential_ms, 7);
  EXPECT_DOUBLE_EQ(analysis.demands[1].differential_ms, 6);
  EXPECT_DOUBLE_EQ(analysis.demands[2].delay_ms, 12.5);
  EXPECT_DOUBLE_EQ(analysis.nodes[NodeId{3}].buffer_bytes, 3 * 1e6);
  EXPECT_DOUBLE_EQ(analysis.nodes[NodeId{0}].buffer_bytes, 3 * 13e6);
  // With its primary cut, a signal needs its own branch, the trunk and the other primary.
  const double first = down(1000) * (down(200) + down(2000) + down(1200));
  EXPECT_NEAR(analysis.demands[0].unavailability, first, 1e-15);
  EXPECT_NEAR(analysis.demands[2].unavailability, 1 - (1 - first) * (1 - down(100)), 1e-15);
  EXPECT_EQ(analysis.nodes[NodeId{1}].own_units, 2);
  EXPECT_EQ(analysis.nodes[NodeId{1}].transit_units, 1);
  EXPECT_EQ(analysis.nodes[NodeId{3}].transit_units, 0);
  ASSERT_EQ(analysis.bridges.size(), 1);
  EXPECT_EQ(analysis.bridges[0].units, 1);
  EXPECT_DOUBLE_EQ(analysis.recovery.pair_ms, 20);
  EXPECT_GT(analysis.recovery.cycle_worst_ms, analysis.recovery.cycle_mean_ms);
}

TEST(Analysis, ACycleStopsTrafficWhileItsEndsAgree) {
  const Network ring = make_network(4, {{0, 1, 200}, {1, 2, 200}, {2, 3, 400}, {3, 0, 400}}, {{0, 2, 5}});
  const Analysis analysis = analyse(plan_network(ring, {.scheme = Scheme::kPcycle}).plan);
  EXPECT_DOUBLE_EQ(analysis.recovery.cycle_worst_ms, 10 + 5 + 3 * 0.1 + 10 + 4);
  EXPECT_DOUBLE_EQ(analysis.demands.at(0).delay_ms, 2);
  EXPECT_NEAR(analysis.demands[0].unavailability, 2 * down(200) * (down(200) + 2 * down(400)), 1e-15);
  EXPECT_EQ(analysis.nodes[NodeId{1}].transit_units, 5);
  EXPECT_DOUBLE_EQ(analyse(plan_network(ring).plan).recovery.cycle_worst_ms,
                   analysis.recovery.cycle_worst_ms);
}

// Every pair of spans, and every node, by the simulation's real bytes.
void expect_analysis_as_simulated(const Plan& plan) {
  const Network& network = plan.network;
  const Analysis analysis = analyse(plan, {.cut_rate = 2e-3});
  SimulationOptions options{.frames = 4, .payload = 8};
  options.cuts.resize(network.nodes.size());
  for (const SpanId span : network.spans.ids()) {
    for (const NodeId end : {network.spans[span].a, network.spans[span].b})
      options.cuts[index(end)].push_back(span);
    for (int other = 0; other < index(span); ++other) options.cuts.push_back({span, SpanId{other}});
  }
  const Simulation simulation = simulate(plan, options);
  for (const NodeId node : network.nodes.ids()) {
    const Analysis::OfNode& own = analysis.nodes[node];
    EXPECT_NEAR(simulation.cuts[index(node)].units_lost,
                static_cast<double>(own.own_units) + own.transit_units, 1e-9);
  }
  double expected = 0;
  for (const Simulation::Tally& cut : std::span(simulation.cuts).subspan(network.nodes.size()))
    expected += cut.units_lost / 200 * down(network.spans[cut.spans[0]].length / 1000) *
                down(network.spans[cut.spans[1]].length / 1000);
  EXPECT_NEAR(analysis.unavailability, expected, 1e-4 * expected);
}

TEST(Analysis, DoubleCutsAndNodeFailuresAgreeWithTheSimulation) {
  const Network network = bench::generate_backbone({9, 15, 200});
  expect_analysis_as_simulated(plan_network(network, {.scheme = Scheme::kCdc}).plan);
  expect_analysis_as_simulated(plan_network(network, {.scheme = Scheme::kLdc}).plan);
}

TEST(Analysis, ALinearGroupLosesTheSignalsThatHaveNoRecipe) {
  int partial = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Group group = random_linear_group(random, random.between(1, 12));
    const auto without_recipe = [&](const std::vector<int>& cut) {
      const Recovery recovery = recover(group, spans_under(cut));
      std::vector<int> lost;
      for (int signal = 0; signal < std::ssize(group.sources); ++signal) {
        if (recovery.signals[signal].empty()) lost.push_back(signal);
      }
      return lost;
    };
    if (!without_recipe({}).empty()) continue;
    const auto losses = analysis::losses_of(group);
    for (int odds = 2; odds < 10; ++odds) {
      std::vector<int> cut = random_streams(random, group, odds);
      if (odds % 2 == 0 && !cut.empty()) cut.push_back(cut.front());
      const std::vector<int> lost = without_recipe(cut);
      EXPECT_EQ(losses->without(cut), lost);
      partial += !lost.empty() && lost.size() < group.sources.size() ? 1 : 0;
    }
  }
  EXPECT_GT(partial, 30);
}

TEST(Simulation, NoSingleCutLosesAFrameThoughManyAreDestroyed) {
  for (int seed = 0; seed < 36; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network =
        seed % 2 == 0 ? random_multigraph(random, 6, 12, 3) : random_necked_graph(random, 3);
    const Plan plan =
        seed < 24
            ? plan_network(network, {.scheme = static_cast<Scheme>(3 - seed / 2 % 4), .max_group = 3}).plan
            : plan_network(network, {.scheme = Scheme::kLdc}).plan;
    const Simulation simulation =
        simulate(plan, {.frames = random.between(4, 40), .assumptions = {.join_us = seed % 3 * 2.0}});
    Simulation::Tally sum = simulation.intact;
    EXPECT_EQ(sum.destroyed, 0);
    for (const Simulation::Tally& cut : simulation.cuts) sum += cut;
    EXPECT_GT(sum.destroyed, 0);
    EXPECT_EQ(sum.lost + sum.wrong, 0);
  }
}

TEST(Simulation, TwoCutsABridgeOrABadPlanLoseWhatWasSentLate) {
  Plan plan = star_plan();
  const Simulation twice = simulate(plan, {.cuts = {{SpanId{0}, SpanId{4}}, {SpanId{5}}}, .frames = 30});
  // Frames go every 1.2 ms and the cut is at 18.
  // The primary's frames from the 11th on have not left it by then.
  EXPECT_EQ(twice.cuts[0].lost, 30 - 11);
  EXPECT_EQ(twice.cuts[0].units_lost, 3);
  EXPECT_EQ(twice.cuts[1].units_lost, 1);

  for (Stream& stream : plan.destinations.at(0).groups.at(0).streams) {
    if (stream.spans == std::vector{SpanId{0}}) stream.spans = {SpanId{2}, SpanId{4}};
  }
  const Simulation shared = simulate(plan);
  EXPECT_EQ(shared.intact.lost, 0);
  EXPECT_GT(shared.cuts.at(4).lost, 0);
  EXPECT_THROW((void)analyse(plan), InputError);
  EXPECT_THROW((void)simulate(star_plan(Scheme::kPcycle)), InputError);
}

}  // namespace
}  // namespace hitless::test
