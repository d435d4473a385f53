// Linear diversity coding, from the cut bound to the weights.
#include <gmock/gmock.h>

#include "bench/backbone.h"
#include "engine/master/covering_solver.h"
#include "engine/schemes/scheme_solver.h"
#include "hitless/files.h"
#include "model/code_statistics.h"
#include "model/verifier.h"
#include "tests/support/networks.h"
#include "tests/support/reading.h"

namespace hitless {
namespace {

using testing::Contains;
using testing::HasSubstr;

TEST(Linear, LiesBetweenTheCutBoundAndTheCoherentCode) {
  int cheaper = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    const int nodes = random.between(3, 7);
    const Network network = seed % 4 == 0
                                ? test::random_necked_graph(random, 2)
                                : test::random_multigraph(random, nodes, nodes + random.between(2, 4), 4);
    const double coherent =
        plan_network(network, {.scheme = Scheme::kCdc, .gap = 0, .exact = true}).plan.cost;
    const double bound = bound_network(network).lower_bound;
    const Plan plan = plan_network(network, {.scheme = Scheme::kLdc, .gap = 0, .exact = true}).plan;
    EXPECT_GE(plan.lower_bound, bound - 1e-6);
    EXPECT_GE(plan.cost, bound - 1e-6);
    EXPECT_LE(plan.cost, coherent + 1e-6);
    cheaper += plan.cost < coherent - 1e-6 ? 1 : 0;
  }
  EXPECT_GT(cheaper, 0);
}

TEST(Linear, MeetsTheCutBoundOnHeavyTrafficWithSparseCodes) {
  const Network network = bench::generate_backbone({.nodes = 16, .spans = 26, .units = 200'000});
  const Plan plan = plan_network(network, {.scheme = Scheme::kLdc}).plan;
  EXPECT_LT(plan.cost, 1.0003 * bound_network(network).lower_bound);
  EXPECT_LT(plan.cost, 0.995 * plan_network(network).plan.cost);
  const CodeStatistics statistics = code_statistics(plan);
  EXPECT_GT(statistics.plain_xor_share, 0.8);
  EXPECT_GT(statistics.uncoded_share, 0.5);
}

TEST(Linear, CostFallsAsTheCapOnGroupsRises) {
  const Network network = bench::generate_backbone({.nodes = 10, .spans = 19, .units = 20'000});
  double before = plan_network(network, {.scheme = Scheme::kAps}).plan.cost;
  EXPECT_EQ(plan_network(network, {.scheme = Scheme::kLdc, .max_group = 1}).plan.cost, before);
  for (const int cap : {2, 4}) {
    const double cost = plan_network(network, {.scheme = Scheme::kLdc, .max_group = cap}).plan.cost;
    EXPECT_LT(cost, std::exchange(before, cost));
  }
  EXPECT_THROW((void)plan_network(network, {.scheme = Scheme::kLdc, .max_group = 65}), InputError);
}

TEST(Linear, WritesTheSameBytesAtAnyThreadCountAndHasAPlanWithNoTime) {
  const Network network = bench::generate_backbone({.nodes = 14, .spans = 24, .units = 900});
  const std::string text = to_json(plan_network(network, {.scheme = Scheme::kLdc, .threads = 1}).plan);
  EXPECT_EQ(to_json(plan_network(network, {.scheme = Scheme::kLdc, .threads = 2}).plan), text);
  EXPECT_EQ(to_json(parse_plan(text)), text);
  const Result rushed = plan_network(network, {.scheme = Scheme::kLdc, .time_limit = 0});
  EXPECT_EQ(rushed.plan.cost, rushed.total.pair_cost);
}

// Half of the forecast is too little for the LPs, so local search does all the pricing.
TEST(Linear, LocalSearchBeatsTheSystematicCodeWhereLpsWouldTakeTooLong) {
  Network network = bench::generate_backbone({.nodes = 40, .spans = 76, .units = 40'000});
  std::erase_if(network.demands, [](const Demand& demand) { return demand.destination != NodeId{0}; });
  const test::Instance instance = test::instance_of(network);
  const engine::DestinationScheme& scheme = engine::linear_code();
  Budget budget;
  const engine::Stage stage = scheme.make_stage(instance, Scheme::kLdc, {}, 1 << 26, budget);
  const engine::CoveringProblem problem{pricing::reindexed<pricing::Row>(instance.traffic),
                                        scheme.limits(instance, Scheme::kLdc), instance.pairs, 0,
                                        scheme.bound_without_search(instance, Scheme::kLdc).holds_for};
  engine::CoveringSolver solver(problem, stage.make_pricer(1 << 26), {}, 1 << 26);
  const engine::SolveResult found = solver.solve({}, {.lp = stage.forecast.work / 2}, {});
  EXPECT_TRUE(found.cut_short);
  EXPECT_FALSE(found.state.lp_proven);
  EXPECT_LT(found.state.cost, plan_network(network).plan.cost);
  const double bound = bound_network(network).lower_bound;
  EXPECT_LE(found.state.bound.value, bound * (1 + 1e-9));
  EXPECT_LT(found.state.cost, 1.05 * bound);
  pricing::PerVertex<Units> left = instance.traffic;
  for (const auto& [column, count] : found.state.solution) {
    for (const pricing::Row row : column->rows) left[source_of(row)] -= count;
  }
  EXPECT_EQ(left, pricing::PerVertex<Units>(left.size(), 0));
}

// Two signals go uncoded on one span, and as two weighted sums on another.
Plan plan_with_weights(const std::vector<std::uint8_t>& first, const std::vector<std::uint8_t>& second) {
  const Network network = test::make_network(2, {{1, 0, 1}, {1, 0, 1}}, {{1, 0, 2}});
  const NodeId source{1};
  const Group group{1,
                    {source, source},
                    {{source, {0}, {}, {SpanId{0}}, {1}},
                     {source, {1}, {}, {SpanId{0}}, {1}},
                     {source, {0, 1}, {}, {SpanId{1}}, first},
                     {source, {0, 1}, {}, {SpanId{1}}, second}}};
  return {Scheme::kLdc, {}, network, 4, 2, 2, {}, {{NodeId{0}, 4, 4, false, 2, {group}}}};
}

TEST(Linear, AWrongWeightIsCaught) {
  EXPECT_THAT(find_faults(plan_with_weights({1, 1}, {1, 2})), testing::IsEmpty());
  // In GF(256), 2 times 0x80 is 0x1D, so the second sum is twice the first.
  EXPECT_THAT(find_faults(plan_with_weights({1, 0x80}, {2, 0x1D})), Contains(HasSubstr("when span 0 fails")));
  EXPECT_THAT(find_faults(plan_with_weights({1, 1}, {0, 2})), Contains(HasSubstr("a weight of 0")));
  EXPECT_THAT(find_faults(plan_with_weights({1, 1}, {})), Contains(HasSubstr("0 weights, not 2")));
  Plan coherent = plan_with_weights({1, 1}, {1, 2});
  coherent.scheme = Scheme::kCdc;
  EXPECT_THAT(find_faults(coherent), Contains(HasSubstr("cdc does not allow")));
}

TEST(Linear, TheSampleOfVersionTwoOpensWholeAndXorPlansStayInVersionOne) {
  const std::string text = test::source_text("tests/data/plan-2-linear.json");
  const Plan plan = parse_plan(text);
  EXPECT_THAT(verify(plan), testing::IsEmpty());
  EXPECT_EQ(to_json(plan), text);
  EXPECT_THAT(to_json(plan_network(plan.network).plan), HasSubstr("\"version\": 1"));
}

}  // namespace
}  // namespace hitless
