#include <algorithm>
#include <set>

#include <gmock/gmock.h>

#include "bench/backbone.h"
#include "engine/schemes/single_block.h"
#include "hitless/planning.h"
#include "io/mps.h"
#include "lp/branch_and_bound.h"
#include "model/verifier.h"
#include "tests/support/brute_force.h"
#include "tests/support/networks.h"
#include "tests/support/reading.h"

namespace hitless::engine {
namespace {

using test::Random;
using testing::Contains;
using testing::HasSubstr;

void extend(const Network& network, NodeId start, NodeId at, std::vector<Link>& path,
            std::vector<std::vector<Link>>& cycles) {
  if (at == start && !path.empty()) return cycles.push_back(path);
  if (at < start || std::any_of(path.begin(), path.end(), [&](const Link& link) { return link.from == at; }))
    return;
  for (const SpanId span : network.spans.ids()) {
    if (!network.spans[span].touches(at) || (!path.empty() && path.back().span == span)) continue;
    path.push_back({span, at});
    extend(network, start, network.spans[span].far_end(at), path, cycles);
    path.pop_back();
  }
}

// The LP over every simple directed cycle, for the loads of these routes.
double spare_lp(const Network& network, const std::vector<Route>& routes) {
  std::map<Link, double> loads;
  for (const Route& route : routes) {
    NodeId at = route.from;
    for (const SpanId span : route.spans) {
      loads[{span, at}] += static_cast<double>(route.units);
      at = network.spans[span].far_end(at);
    }
  }
  lp::Problem problem;
  std::map<Link, lp::RowId> rows;
  for (const auto& [link, load] : loads) rows[link] = problem.add_row({load, lp::kInfinity});
  std::vector<std::vector<Link>> cycles;
  std::vector<Link> path;
  for (const NodeId start : network.nodes.ids()) extend(network, start, start, path, cycles);
  for (const std::vector<Link>& cycle : cycles) {
    lp::Column column;
    std::set<NodeId> nodes;
    for (const auto& [span, node] : cycle) {
      column.cost += network.spans[span].length;
      nodes.insert(node);
    }
    for (const auto& [link, row] : rows) {
      const Span& span = network.spans[link.span];
      if (nodes.contains(span.a) && nodes.contains(span.b) &&
          std::count(cycle.begin(), cycle.end(), link) == 0)
        column.entries.push_back({row, 1});
    }
    problem.add_column(std::move(column));
  }
  return lp::branch_and_bound(problem, {}).objective;
}

TEST(Pcycles, ReachTheLpOverEveryCycle) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int nodes = random.between(3, 8);
    Network network = test::random_multigraph(random, nodes, nodes + random.between(1, 6), 20);
    network.demands.push_back({NodeId{0}, NodeId{nodes - 1}, random.between(1, 30)});
    const Plan plan = plan_network(network, {.scheme = Scheme::kPcycle}).plan;
    const CyclePlan cycles = plan.cycles.value_or(CyclePlan());
    const double expected = spare_lp(network, cycles.routes);
    EXPECT_TRUE(cycles.lp_proven);
    EXPECT_NEAR(cycles.spare_lp_value, expected, 1e-6);
    EXPECT_GE(plan.lower_bound, plan.working_cost + expected - 1e-5);
    EXPECT_LE(plan.lower_bound, plan.cost);
  }
}

TEST(Pcycles, StoppedAtOnceGiveAValidPlanAndATrueBound) {
  const Network network = bench::generate_backbone({.nodes = 16, .spans = 26, .units = 500});
  const std::stop_source source;
  EXPECT_TRUE(source.request_stop());
  const Plan early = plan_network(network, {.scheme = Scheme::kPcycle, .stop = source.get_token()}).plan;
  EXPECT_THAT(find_faults(early), testing::IsEmpty());
  EXPECT_GT(early.lower_bound, early.working_cost);
  EXPECT_LE(early.lower_bound, plan_network(network, {.scheme = Scheme::kPcycle}).plan.cost);
}

TEST(Pcycles, TheVerifierCutsEachSpan) {
  const Network ring = test::make_network(3, {{0, 1, 1}, {1, 2, 1}, {2, 0, 1}}, {{1, 0, 2}});
  Plan plan = plan_network(ring, {.scheme = Scheme::kPcycle}).plan;
  EXPECT_EQ(plan.cost, 8);
  const auto faults_with = [&](Units working, const Route& cycle) {
    plan.cycles = CyclePlan{{{NodeId{1}, {SpanId{0}}, working}}, {cycle}};
    return find_faults(plan);
  };
  const std::vector<SpanId> forward{SpanId{0}, SpanId{1}, SpanId{2}};
  const std::vector<SpanId> backward{SpanId{2}, SpanId{1}, SpanId{0}};
  EXPECT_THAT(faults_with(2, {NodeId{0}, forward, 2}), testing::IsEmpty());
  EXPECT_THAT(faults_with(2, {NodeId{0}, forward, 1}), Contains(HasSubstr("only 1 of the 2")));
  EXPECT_THAT(faults_with(2, {NodeId{0}, backward, 2}), Contains(HasSubstr("only 0 of the 2")));
  EXPECT_THAT(faults_with(2, {NodeId{0}, {SpanId{0}, SpanId{0}}, 2}),
              Contains(HasSubstr("not a simple cycle")));
  EXPECT_THAT(faults_with(2, {NodeId{0}, {SpanId{0}, SpanId{9}}, 2}),
              Contains(HasSubstr("not a simple cycle")));
  plan.cost = 7;
  EXPECT_THAT(faults_with(1, {NodeId{0}, forward, 2}), testing::Not(testing::IsEmpty()));
}

TEST(OlderMethods, FindTheOptimaOfBruteForce) {
  int coded = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = test::random_multigraph(random, random.between(3, 4), 6, 2);
    const double optimum = test::integer_optimum(network, test::every_systematic_group(network, 99));
    for (const Approach approach : {Approach::kTwoStep, Approach::kSingleBlock}) {
      const Plan plan = plan_network(network, {.approach = approach, .gap = 0, .exact = true}).plan;
      EXPECT_NEAR(plan.cost, optimum, 1e-6);
      EXPECT_NEAR(plan.lower_bound, optimum, 1e-6);
    }
    const io::MpsModel exported = io::read_mps(io::write_mps(single_block_model(network, std::nullopt)));
    EXPECT_NEAR(lp::branch_and_bound(exported.problem, {}).objective, optimum, 1e-6);
    const double pairs = test::integer_optimum(network, test::every_systematic_group(network, 1));
    EXPECT_NEAR(plan_network(network, {.scheme = Scheme::kAps}).plan.cost, pairs, 1e-6);
    coded += optimum < pairs - 1e-6 ? 1 : 0;
  }
  EXPECT_GT(coded, 5);
}

TEST(OlderMethods, TwoStepFindsTheNonsystematicOptimum) {
  for (int seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const Network network = test::random_multigraph(random, 4, 7, 3);
    const Options options{
        .scheme = Scheme::kNsdc, .approach = Approach::kTwoStep, .max_group = 3, .gap = 0, .exact = true};
    EXPECT_NEAR(plan_network(network, options).plan.cost,
                test::integer_optimum(network, test::every_coded_group(network, Scheme::kNsdc, 3)), 1e-6)
        << seed;
  }
}

TEST(OlderMethods, RefuseWhatIsTooLarge) {
  const Network network = bench::generate_backbone({.nodes = 60, .spans = 180, .units = 1000000});
  for (const Approach approach : {Approach::kTwoStep, Approach::kSingleBlock}) {
    EXPECT_THAT(test::error_of([&] { (void)plan_network(network, {.approach = approach}); }),
                testing::ContainsRegex("would .* [0-9]"));
  }
}

TEST(Compare, WithNoTimeEveryRowSaysThatItWasStopped) {
  const Network network = bench::generate_backbone({.nodes = 12, .spans = 20, .units = 400});
  const Comparison comparison = compare_schemes(network, {}, {.time_limit = 0});
  EXPECT_EQ(comparison.ending, Ending::kTimeLimit);
  for (const ComparisonRow& row : comparison.totals) {
    EXPECT_EQ(row.ending, row.scheme == Scheme::kAps ? Ending::kSolved : Ending::kTimeLimit);
    EXPECT_EQ(row.has_risen, row.scheme.has_value());
    EXPECT_LE(row.lower_bound, row.cost);
  }
}

TEST(Compare, OnlyAComparisonTakesAListOfSchemes) {
  const Network network = bench::generate_backbone({.nodes = 6, .spans = 9, .units = 40});
  const Options options{.schemes = {Scheme::kSdc}};
  EXPECT_EQ(compare_schemes(network, {}, options).totals.size(), 2);
  EXPECT_THROW((void)plan_network(network, options), InputError);
}

TEST(Compare, TheCodesFallFromPairsToTheBoundAndThePartsAddUp) {
  const Network network = bench::generate_backbone({.nodes = 9, .spans = 15, .units = 400});
  for (const Breakdown breakdown : {Breakdown::kDestination, Breakdown::kDegree}) {
    std::map<std::optional<Scheme>, double> whole;
    std::map<std::optional<Scheme>, double> parts;
    const Comparison comparison = compare_schemes(network, breakdown);
    for (const ComparisonRow& row : comparison.totals) whole[row.scheme] += row.cost;
    for (const ComparisonRow& row : comparison.parts) parts[row.scheme] += row.cost;
    EXPECT_EQ(whole[Scheme::kAps], plan_network(network).total.pair_cost);
    EXPECT_EQ(whole[Scheme::kPcycle], plan_network(network, {.scheme = Scheme::kPcycle}).plan.cost);
    EXPECT_LT(whole[Scheme::kSdc], whole[Scheme::kAps]);
    EXPECT_LE(whole[Scheme::kNsdc], whole[Scheme::kSdc]);
    EXPECT_LE(whole[Scheme::kCdc], whole[Scheme::kNsdc]);
    EXPECT_LE(whole[Scheme::kLdc], whole[Scheme::kCdc]);
    EXPECT_LE(whole[std::nullopt], whole[Scheme::kLdc]);
    EXPECT_EQ(parts.size(), 6);
    for (const auto& [scheme, cost] : parts) EXPECT_NEAR(cost, whole[scheme], 1e-6);
  }
}

}  // namespace
}  // namespace hitless::engine
