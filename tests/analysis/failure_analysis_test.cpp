#include <array>
#include <bit>

#include <gmock/gmock.h>

#include "hitless/hitless.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

// So that a risk is down for a hundredth of the time.
constexpr Assumptions kFrequentRisks{.cut_rate = 0, .repair_hours = 8766, .risk_rate = 1.0 / 99};

Network network_with_risks(Random& random, int nodes, int spans) {
  Network network = random_multigraph(random, nodes, spans, 3);
  const auto any_span = [&] { return SpanId{random.between(0, network.spans.size() - 1)}; };
  network.risks = {{"duct", {any_span(), any_span()}},
                   {"trench", {any_span(), any_span(), any_span()}},
                   {"site", {any_span()}, {NodeId{random.between(0, nodes - 1)}}}};
  return network;
}

Plan small_plan(const Network& network, int seed, Protection protect) {
  constexpr std::array kSchemes{Scheme::kAps, Scheme::kSdc, Scheme::kNsdc, Scheme::kCdc, Scheme::kLdc};
  Options options{.scheme = kSchemes.at(seed % kSchemes.size())};
  if (options.scheme != Scheme::kLdc) options.max_group = 2;
  options.protect = protect;
  return plan_network(network, options).plan;
}

// The share of the traffic that cannot be decoded without these spans.
double share_lost(const Plan& plan, const std::vector<SpanId>& cut) {
  std::map<NodeId, double> carried, lost;
  for (const Group& group : plan.destinations.at(0).groups) {
    const Recovery recovery = recover(group, cut);
    for (std::size_t i = 0; i < group.sources.size(); ++i) {
      carried[group.sources[i]] += static_cast<double>(group.count);
      if (recovery.signals[i].empty()) lost[group.sources[i]] += static_cast<double>(group.count);
    }
  }
  double units = 0;
  for (const Demand& demand : plan.network.demands) {
    if (demand.units > 0)
      units += static_cast<double>(demand.units) * lost[demand.source] / carried[demand.source];
  }
  return units / static_cast<double>(plan.network.total_units());
}

// Sums over every state of the spans and the risks, each of which is down for `down` of the time.
double exact_unavailability(const Plan& plan, double down) {
  std::vector<Failure> events = list_failures(plan.network, {.risks = true});
  for (const SpanId span : plan.network.spans.ids()) events.push_back({.spans = {span}});
  double sum = 0;
  for (unsigned state = 0; state < 1U << events.size(); ++state) {
    std::vector<SpanId> cut;
    double chance = 1;
    for (std::size_t i = 0; i < events.size(); ++i) {
      const bool is_down = (state >> i & 1U) != 0;
      chance *= is_down ? down : 1 - down;
      if (is_down) cut.insert(cut.end(), events[i].spans.begin(), events[i].spans.end());
    }
    if (std::popcount(state) <= 4) sum += chance * share_lost(plan, cut);  // More are below 1e-12.
  }
  return sum;
}

TEST(FailureAnalysis, AvailabilityIsWithinWhatItNeglectsOfTheSumOverAllStates) {
  for (int seed = 0; seed < 15; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = network_with_risks(random, 4, 8);
    for (Span& span : network.spans) span.length = 1000;
    if (seed % 4 == 3) network.risks.clear();
    const Plan plan = small_plan(network, seed, {.risks = seed % 3 == 1, .pairs = seed % 3 == 2});
    const Analysis analysis =
        analyse(plan, {.cut_rate = 1.0 / 999, .repair_hours = 8766, .risk_rate = 1.0 / 999});
    const double exact = exact_unavailability(plan, 1e-3);
    EXPECT_GT(exact, 0);
    EXPECT_LE(exact, analysis.unavailability + analysis.neglected.value_or(0) + 1e-15);
    EXPECT_LE(analysis.unavailability, 1.02 * exact);
  }
}

TEST(FailureAnalysis, ARiskCountsOnceHoweverManyLegsAndBridgesItHits) {
  Network network = make_network(4, {{0, 1, 1}, {0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {2, 3, 1}}, {{0, 3, 5}});
  network.risks = {{"all", {SpanId{0}, SpanId{1}, SpanId{2}, SpanId{3}, SpanId{4}}},
                   {"harmless", {SpanId{0}, SpanId{3}}}};
  for (const Scheme scheme : {Scheme::kSdc, Scheme::kPcycle}) {
    const Analysis analysis = analyse(plan_network(network, {.scheme = scheme}).plan, kFrequentRisks);
    EXPECT_NEAR(analysis.unavailability, 0.01, 1e-12);
    EXPECT_EQ(analysis.risks.at(0).transit_units, 5);
    EXPECT_EQ(analysis.risks.at(1).transit_units, 0);
    EXPECT_EQ(analysis.neglected.has_value(), scheme == Scheme::kSdc);
  }
}

TEST(FailureAnalysis, ADuctThatBreaksBothRoutesCountsUnderCodesAndCycles) {
  Network network = make_network(2, {{0, 1, 1}, {0, 1, 1}}, {{0, 1, 5}});
  network.risks = {{"duct", {SpanId{0}, SpanId{1}}}, {"end", {}, {NodeId{0}}}};
  for (const Scheme scheme : {Scheme::kAps, Scheme::kPcycle}) {
    const Analysis analysis = analyse(plan_network(network, {.scheme = scheme}).plan, kFrequentRisks);
    EXPECT_NEAR(analysis.unavailability, 1 - 0.99 * 0.99, 1e-12);
    EXPECT_EQ(analysis.risks.at(0).transit_units, 5);
    EXPECT_EQ(analysis.risks.at(1).own_units, 5);
  }
}

TEST(FailureSimulation, EveryConnectedSignalComesThroughWhatItsPlanClaims) {
  Simulation::Tally all;
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Protection protect{.risks = seed % 3 == 0, .nodes = seed % 3 == 1, .pairs = seed % 3 == 2};
    const Plan plan = small_plan(network_with_risks(random, 5, 9), seed, protect);
    const Simulation simulation = simulate(plan, {.frames = 8, .payload = 8});
    Simulation::Tally sum = simulation.intact;
    sum += simulation.pairs;
    for (const Simulation::Tally& cut : simulation.cuts) {
      sum += cut;
      EXPECT_TRUE(cut.lost == 0 || cut.exposed > 0);
    }
    EXPECT_EQ(simulation.pairs.groups > 0, protect.pairs);
    EXPECT_EQ(sum.wrong, 0);
    EXPECT_EQ(sum.lost, sum.transient);
    EXPECT_TRUE(sum.lost == 0 || plan.scheme != Scheme::kAps);
    all += sum;
  }
  EXPECT_GT(all.exposed, 0);
}

TEST(FailureSimulation, AClaimThatThePlanDoesNotMeetLosesFrames) {
  const Network network = make_network(2, {{0, 1, 1}, {0, 1, 2}, {0, 1, 9}}, {{0, 1, 5}});
  Plan plan = plan_network(network, {.scheme = Scheme::kAps}).plan;
  plan.protect.pairs = true;
  const Simulation simulation = simulate(plan);
  ASSERT_EQ(simulation.cuts.size(), 4);
  EXPECT_THAT(simulation.cuts.back().spans, testing::ElementsAre(SpanId{0}, SpanId{1}));
  EXPECT_EQ(simulation.cuts.back().units_lost, 5);
  EXPECT_EQ(simulation.cuts.back().transient + simulation.cuts.back().exposed, 0);

  SimulationOptions options;
  options.failures = {{Failure{.spans = {SpanId{3}}}}};
  EXPECT_THROW((void)simulate(plan, options), InputError);
}

// Node 1 fails, and takes its own signal and the primary of node 2. The parity then carries node 2's signal
// alone, but the frames already beyond node 1 still hold both.
TEST(FailureSimulation, ParityThatStillHoldsAnExposedSignalIsATransientLoss) {
  Plan plan{.network =
                make_network(4, {{1, 0, 900}, {2, 1, 1}, {1, 0, 900}, {1, 3, 1}, {2, 3, 1}, {3, 0, 900}})};
  const Group group{1,
                    {NodeId{1}, NodeId{2}},
                    {{NodeId{1}, {0}, {}, {SpanId{0}}},
                     {NodeId{2}, {1}, {}, {SpanId{1}, SpanId{2}}},
                     {NodeId{1}, {0}, {}, {SpanId{3}}},
                     {NodeId{2}, {1}, {}, {SpanId{4}}},
                     {NodeId{3}, {}, {2, 3}, {SpanId{5}}}}};
  plan.destinations.push_back({.node = NodeId{0}, .groups = {group}});
  SimulationOptions options;
  options.failures = {{list_failures(plan.network, {.nodes = true}).at(1)}};
  const Simulation::Tally cut = simulate(plan, options).cuts.at(0);
  EXPECT_GT(cut.lost, 0);
  EXPECT_EQ(cut.transient, cut.lost);
  EXPECT_EQ(cut.units_exposed, 1);
}

}  // namespace
}  // namespace hitless::test
