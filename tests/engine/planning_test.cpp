#include "hitless/planning.h"

#include <algorithm>
#include <thread>

#include <gmock/gmock.h>
#include <oneapi/tbb/global_control.h>

#include "bench/backbone.h"
#include "hitless/errors.h"
#include "hitless/files.h"
#include "io/plan_json.h"
#include "model/legs.h"
#include "model/traffic.h"
#include "pricing/xor/method.h"
#include "tests/support/brute_force.h"
#include "tests/support/networks.h"

namespace hitless::engine {
namespace {

using pricing::Method;
using test::make_network;
using test::Random;

Network example(const std::string& name) { return load_network(test::source_path("examples/" + name)); }

Options exactly(Method method = Method::kAuto) { return {.gap = 0, .exact = true, .pricing = method}; }

TEST(Planning, ThePapersFirstExampleFallsFrom17To15) {
  const Result result = plan_network(example("two-sources.json"));
  EXPECT_EQ(result.total.pair_cost, 17);
  EXPECT_EQ(result.plan.cost, 15);
  EXPECT_EQ(result.plan.lower_bound, 15);
  ASSERT_EQ(result.plan.destinations.at(0).groups.size(), 1);
  EXPECT_EQ(result.plan.destinations[0].groups[0].sources.size(), 2);
}

TEST(Planning, FindsAndProvesTheOptimaOfBruteForce) {
  int fractional = 0;
  for (int seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int nodes = random.between(3, 6);
    const Network network = test::random_multigraph(random, nodes, nodes + 3, 4);
    Options options = exactly(seed % 2 == 0 ? Method::kSearch : Method::kDiagram);
    if (random.one_in(4)) options.max_group = random.between(1, 3);
    const test::GroupCosts groups = test::every_systematic_group(network, options.max_group.value_or(99));
    const double optimum = test::integer_optimum(network, groups);
    const DestinationPlan part = plan_network(network, options).plan.destinations.at(0);
    EXPECT_TRUE(part.lp_proven);
    EXPECT_NEAR(part.lp_value, test::lp_optimum(network, groups), 1e-6);
    EXPECT_NEAR(part.cost, optimum, 1e-6);
    EXPECT_EQ(part.lower_bound, part.cost);
    fractional += part.lp_value < optimum - 1e-3 ? 1 : 0;

    options.gap = 0.2;
    const Plan rough = plan_network(network, options).plan;
    EXPECT_LE(rough.lower_bound, optimum + 1e-6);
    EXPECT_LE(rough.cost, 1.2 * rough.lower_bound + 1e-6);
    options.time_limit = 0;
    EXPECT_LE(plan_network(network, options).plan.lower_bound, optimum + 1e-6);
  }
  EXPECT_GT(fractional, 50);
}

// With a gap, branching leaves out groups that could only close the rest of it,
// and the bound must allow for them.
TEST(Planning, TheBoundHoldsWhateverTheGap) {
  for (int seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Network network =
        bench::generate_backbone({12 + seed % 7, 24 + seed % 7 + seed % 5, 300 + seed % 900, 1U * seed});
    keep_destinations(network.demands, std::vector{NodeId{0}});
    Options options = exactly(Method::kAuto);
    const double optimum = plan_network(network, options).plan.cost;
    for (const double gap : {0.0002, 0.0005, 0.001, 0.002, 0.004}) {
      options.gap = gap;
      EXPECT_LE(plan_network(network, options).plan.lower_bound, optimum) << gap;
    }
  }
}

// Checks one scheme's plan against brute force, and returns it.
DestinationPlan expect_optimal(const Network& network, Scheme scheme, Method method) {
  Options options = exactly(method);
  options.scheme = scheme;
  options.max_group = 3;
  const Legs legs = split_at_bridges(network);
  const int degree = static_cast<int>(pricing::protectable_spans(network, legs.is_bridge)[NodeId{0}].size());
  const test::GroupCosts groups = test::every_coded_group(network, scheme, std::min(3, degree - 1));
  DestinationPlan part = plan_network(network, options).plan.destinations.at(0);
  EXPECT_TRUE(part.lp_proven);
  EXPECT_NEAR(part.lp_value, test::lp_optimum(network, groups), 1e-6);
  EXPECT_NEAR(part.cost, test::integer_optimum(network, groups), 1e-6);
  EXPECT_EQ(part.lower_bound, part.cost);
  return part;
}

TEST(Planning, EachRicherSchemeIsOptimalAndLiesBetweenTheLastAndTheCutBound) {
  std::map<Scheme, int> strictly_better;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int nodes = random.between(3, 6);
    const Network network = seed % 5 == 0 ? test::random_necked_graph(random, 3)
                                          : test::random_multigraph(random, nodes, nodes + 4, 3);
    const Result systematic = plan_network(network, {.max_group = 3, .gap = 0, .exact = true});
    EXPECT_LE(systematic.plan.cost, systematic.total.pair_cost);
    DestinationPlan before = systematic.plan.destinations.at(0);
    for (const Scheme scheme : {Scheme::kNsdc, Scheme::kCdc}) {
      const DestinationPlan part =
          expect_optimal(network, scheme, seed % 2 == 0 ? Method::kSearch : Method::kDiagram);
      EXPECT_LE(part.cost, before.cost + 1e-6);
      strictly_better[scheme] += part.lp_value < before.lp_value - 1e-6 ? 1 : 0;
      before = part;
    }
    EXPECT_LE(bound_network(network, std::nullopt).lower_bound, before.lp_value + 1e-6);
  }
  EXPECT_GT(strictly_better[Scheme::kNsdc], 5);
  EXPECT_GT(strictly_better[Scheme::kCdc], 30);
}

TEST(CutBound, EqualsTheLpOverEverySet) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network =
        test::random_multigraph(random, random.between(2, 7), random.between(8, 13), 1000);
    for (const std::optional<int> max_cut : {std::optional<int>(), {2}, {3}, {5}, {50}}) {
      const NetworkBound bound = bound_network(network, max_cut);
      EXPECT_TRUE(bound.destinations.at(0).exact);
      EXPECT_NEAR(bound.lower_bound, test::cut_bound_over_all_sets(network, max_cut), 1e-5)
          << max_cut.value_or(0);
    }
  }
}

TEST(CutBound, CountsBridgesAndHoldsWhenStopped) {
  const Network network = example("island.json");
  const NetworkBound whole = bound_network(network, std::nullopt);
  EXPECT_EQ(whole.bridge_cost, 840);
  EXPECT_LE(whole.lower_bound, plan_network(network, {.scheme = Scheme::kCdc}).plan.cost);
  const NetworkBound stopped = bound_network(network, std::nullopt, {.time_limit = 0});
  EXPECT_FALSE(stopped.destinations.at(0).exact);
  EXPECT_EQ(stopped.lower_bound, stopped.working_cost);
}

// Five parallel spans take four signals for five lengths, and a last signal for two.
TEST(Planning, CountsInTrillionsStayExact) {
  const double length = 1234.5;
  const Network network =
      make_network(2, std::vector(5, std::tuple(0, 1, length)), {{1, 0, 4'000'000'000'001}});
  const Plan plan = plan_network(network, exactly()).plan;
  Units carried = 0;
  Units spans = 0;
  for (const Group& group : plan.destinations.at(0).groups) {
    carried += group.count * std::ssize(group.sources);
    spans += group.count * std::ssize(group.streams);
  }
  EXPECT_EQ(carried, 4'000'000'000'001);
  EXPECT_EQ(spans, 5'000'000'000'002);
  EXPECT_EQ(plan.lower_bound, plan.cost);
}

// The LP's value is whole and very many bases tie at it, but no placement reaches it.
TEST(Planning, ProvesAGapThatOnlyDivisibilityExplains) {
  const Network network = make_network(
      11, {{1, 0, 1},  {2, 1, 1},  {3, 2, 1},  {4, 0, 1}, {5, 4, 1},  {6, 2, 1}, {7, 3, 1}, {8, 3, 1},
           {9, 2, 1},  {10, 9, 1}, {9, 1, 1},  {8, 2, 1}, {4, 6, 1},  {6, 7, 1}, {1, 3, 1}, {7, 8, 1},
           {10, 2, 1}, {5, 8, 1},  {8, 10, 1}, {6, 7, 1}, {7, 10, 1}, {0, 8, 1}, {0, 3, 1}},
      {{0, 4, 33},
       {1, 4, 40},
       {2, 4, 96},
       {3, 4, 86},
       {5, 4, 23},
       {6, 4, 49},
       {7, 4, 57},
       {8, 4, 11},
       {9, 4, 82},
       {10, 4, 96}});
  const DestinationPlan part = plan_network(network, {.gap = 0}).plan.destinations.at(0);
  EXPECT_NEAR(part.lp_value, 2403, 1e-6);
  EXPECT_EQ(part.cost, 2404);
  EXPECT_EQ(part.lower_bound, 2404);
}

TEST(Planning, TheScaleOfLengthsChangesNothing) {
  const Network network = example("nsfnet.json");
  const double cost = plan_network(network, exactly()).plan.cost;
  for (const double scale : {1e-12, 1.0 / 3, 1e10}) {
    Network scaled = network;
    for (Span& span : scaled.spans) span.length *= scale;
    const Result result = plan_network(scaled, exactly());
    EXPECT_EQ(result.ending, Ending::kSolved);
    EXPECT_NEAR(result.plan.cost / scale, cost, 1e-8 * cost);
  }
}

TEST(Planning, ProvesItsLpWithShortSpansBesideVeryLongOnes) {
  for (int seed = 0; seed < 400; ++seed) {
    Random random(seed);
    Network network = test::random_multigraph(random, 10, 18, 1000);
    for (Span& span : network.spans) span.length = random.one_in(4) ? 1e7 : 0.1 * random.between(1, 3);
    EXPECT_TRUE(plan_network(network, {.gap = 0.1}).plan.destinations.at(0).lp_proven) << seed;
  }
}

TEST(Planning, PrintsNothingWhenAskedForMoreThreadsThanThereAreCores) {
  testing::internal::CaptureStderr();
  (void)plan_network(bench::generate_backbone({.nodes = 8, .spans = 12, .units = 100}), {.threads = 1000});
  EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
}

TEST(Planning, WritesTheSameBytesAtAnyThreadCount) {
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 7);
  Network wide = bench::generate_backbone({26, 52, 3000, 2});
  keep_destinations(wide.demands, std::vector{NodeId{0}, NodeId{1}});
  for (const auto& [network, method] :
       {std::pair(example("nsfnet.json"), Method::kAuto), std::pair(wide, Method::kSearch),
        std::pair(wide, Method::kDiagram)}) {
    const std::string alone =
        io::write_plan_json(plan_network(network, {.max_group = 4, .threads = 1, .pricing = method}).plan);
    for (const int threads : {2, 7}) {
      EXPECT_TRUE(io::write_plan_json(
                      plan_network(network, {.max_group = 4, .threads = threads, .pricing = method}).plan) ==
                  alone);
    }
  }
}

TEST(Planning, TheRicherSchemesWriteTheSameBytesAtAnyThreadCount) {
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, 5);
  Network network = bench::generate_backbone({22, 36, 3000, 3});
  keep_destinations(network.demands, std::vector{NodeId{0}, NodeId{1}, NodeId{2}});
  const auto bytes = [&](int threads) {
    const Options options{
        .scheme = Scheme::kCdc, .max_group = 3, .threads = threads, .pricing = Method::kSearch};
    return io::write_plan_json(plan_network(network, options).plan);
  };
  EXPECT_TRUE(bytes(1) == bytes(5));
}

TEST(Planning, LittleMemoryChangesTheMethodButNotTheLp) {
  const Network network = example("nsfnet.json");
  const Plan roomy = plan_network(network, {.pricing = Method::kDiagram}).plan;
  const Plan cramped = plan_network(network, {.memory_limit = 1000, .pricing = Method::kDiagram}).plan;
  for (std::size_t i = 0; i < roomy.destinations.size(); ++i) {
    EXPECT_TRUE(cramped.destinations[i].lp_proven);
    EXPECT_NEAR(cramped.destinations[i].lp_value, roomy.destinations[i].lp_value, 1e-3);
  }
}

TEST(Planning, AStopBeforeItStartsLeavesOnePlusOneAndProvesNothingMore) {
  std::stop_source stop;
  stop.request_stop();
  const Result result = plan_network(example("two-sources.json"), {.stop = stop.get_token()});
  EXPECT_EQ(result.ending, Ending::kStopped);
  EXPECT_EQ(result.plan.cost, 17);
  EXPECT_FALSE(result.plan.destinations.at(0).lp_proven);
  EXPECT_EQ(result.plan.lower_bound, 13);  // Both distances, and the longer detour.
  EXPECT_EQ(plan_network(example("two-sources.json"), {.time_limit = 0}).ending, Ending::kTimeLimit);
}

// No method can prove this network, so only the stop ends the run.
TEST(Planning, AStopInMidRunKeepsWhatWasGained) {
  const Network network = bench::generate_backbone({60, 240, 100'000});
  std::stop_source stop;
  Options options{.exact = true, .stop = stop.get_token()};
  std::optional<Progress> first;
  options.progress = [&, caller = std::this_thread::get_id()](const Progress& progress) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    if (!first && progress.destinations > 0) first = progress;
    if (!first) return;
    const bool is_whole = progress.destinations == std::ssize(network.nodes);
    EXPECT_TRUE(is_whole) << progress.destinations << " destinations";
    if (!is_whole || progress.cost < first->cost) stop.request_stop();
  };
  const Result result = plan_network(network, options);
  EXPECT_EQ(result.ending, Ending::kStopped);
  EXPECT_LT(result.plan.cost, result.total.pair_cost);
  EXPECT_GT(result.plan.lower_bound, result.plan.working_cost);
}

TEST(Planning, BridgesCarryTrafficOnceOrAreRefused) {
  const Network network = example("island.json");
  const Plan plan = plan_network(network).plan;
  EXPECT_THAT(plan.bridges,
              testing::ElementsAre(BridgeLoad{SpanId{6}, NodeId{0}, 4}, BridgeLoad{SpanId{6}, NodeId{4}, 3}));
  EXPECT_THROW((void)plan_network(network, {.strict = true}), UnprotectableError);
  const Network unused_bridge = make_network(3, {{0, 1, 1}, {0, 1, 2}, {1, 2, 5}}, {{0, 1, 1}});
  EXPECT_EQ(plan_network(unused_bridge, {.strict = true}).plan.cost, 3);
}

TEST(Planning, CopesWithNetworksThatHaveNothingToCode) {
  EXPECT_EQ(plan_network(make_network(1, {})).plan.cost, 0);
  EXPECT_EQ(plan_network(make_network(3, {{0, 1, 2}, {1, 2, 3}}, {{0, 2, 4}})).plan.cost, 20);
  EXPECT_EQ(
      plan_network(make_network(2, {{0, 1, 2}, {0, 1, 3}, {0, 0, 1}}, {{1, 0, 4}, {1, 1, 7}})).plan.cost, 20);
  const Result free = plan_network(make_network(2, {{0, 1, 0}, {0, 1, 0}, {0, 1, 0}}, {{1, 0, 5}}));
  EXPECT_EQ(free.plan.cost, 0);
  EXPECT_EQ(free.ending, Ending::kSolved);
}

TEST(Planning, RefusesBadOptionsAndNetworks) {
  const Network network = example("two-sources.json");
  for (const Options& options :
       {Options{.max_group = 0}, Options{.gap = -1}, Options{.time_limit = -1}, Options{.threads = -2}}) {
    EXPECT_THROW((void)plan_network(network, options), InputError);
  }
  EXPECT_THROW((void)plan_network(make_network(2, {{0, 2, 1}})), InputError);
  EXPECT_THROW((void)plan_network(make_network(2, {{0, 1, -1}})), InputError);
  EXPECT_THROW((void)plan_network(make_network(2, {{0, 1, 1}}, {{0, 1, kMaxUnits}, {0, 1, 1}})), InputError);
}

}  // namespace
}  // namespace hitless::engine
