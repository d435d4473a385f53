// Wide networks, large plans, and time limits.
#include <gmock/gmock.h>
#include <oneapi/tbb/global_control.h>

#include "bench/backbone.h"
#include "engine/schedule/pacer.h"
#include "engine/schedule/scheduler.h"
#include "hitless/errors.h"
#include "hitless/files.h"
#include "io/json_split.h"
#include "model/traffic.h"
#include "model/verifier.h"
#include "tests/support/networks.h"

namespace hitless::engine {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const Network& wide_backbone() {
  static const Network network = bench::generate_backbone({100, 190, 2500, 1});
  return network;
}

// Of a default run on a few destinations with this much work in all: the saving, and the solves for each.
std::pair<double, int> saving_and_solves(const Options& options, Work work) {
  Network network = wide_backbone();
  keep_destinations(network.demands, std::array{NodeId{1}, NodeId{3}, NodeId{4}});
  const Decomposition decomposition(network);
  std::vector<std::unique_ptr<DestinationSolver>> solvers;
  std::vector<DestinationSolver*> open;
  for (const std::span<const Demand> run : decomposition.runs) {
    solvers.push_back(std::make_unique<DestinationSolver>(network, decomposition.incidence, run, options));
    if (solvers.back()->needs_search()) open.push_back(solvers.back().get());
  }
  SolveContext context(options, work);
  std::atomic<int> solves = 0;
  Scheduler(open, context).run([&](std::size_t /*i*/, const StageResult& /*result*/) { ++solves; });
  double cost = 0;
  double pairs = 0;
  for (const DestinationSolver* solver : open) {
    cost += solver->state().cost;
    pairs += solver->problem().pair_cost;
  }
  return {1 - cost / pairs, solves / static_cast<int>(open.size())};
}

TEST(Scale, AWideDestinationWithLittleWorkHasGreedyGroupsAndNoMaster) {
  for (const Scheme scheme : {Scheme::kSdc, Scheme::kCdc}) {
    const auto [saving, solves] = saving_and_solves({.scheme = scheme}, kMillisecond);
    EXPECT_GT(saving, 0.1);
    EXPECT_EQ(solves, 1);
  }
}

TEST(Scale, ALongTimeLimitAddsNoWorkToASearchThatSpendsItsBudget) {
  const auto unlimited = saving_and_solves({}, 100 * kMillisecond);
  EXPECT_EQ(unlimited.second, 2);
  const Options options{.time_limit = 1e6};
  EXPECT_EQ(saving_and_solves(options, 100 * kMillisecond), unlimited);
}

TEST(Scale, ALongTimeLimitChangesNoSchemesPlan) {
  const Network network = bench::generate_backbone({7, 11, 40, 1});
  for (const Scheme scheme : {Scheme::kSdc, Scheme::kLdc, Scheme::kPcycle, Scheme::kCpp, Scheme::kSbpp}) {
    EXPECT_EQ(plan_network(network, {.scheme = scheme, .time_limit = 1e6}).plan,
              plan_network(network, {.scheme = scheme}).plan);
  }
}

TEST(Pacer, WorkThatFitsIsGivenWhole) {
  Pacer pacer;
  pacer.expect(10 * kSecond);
  EXPECT_EQ(pacer.grant(kSecond, false, 6, 2), kSecond);
}

TEST(Pacer, OnASlowMachineTheLastSolveStillGetsItsPart) {
  constexpr int kSolves = 200;
  Pacer pacer;
  pacer.expect(kSolves * kSecond);
  double left = 50;
  for (int i = 0; i < kSolves; ++i) {
    const Work granted = pacer.grant(kSecond, false, left, 1);
    const double seconds = 2 * static_cast<double>(granted) / kSecond;
    EXPECT_THAT(seconds, testing::AllOf(testing::Gt(0.15), testing::Lt(0.51))) << i;
    pacer.record(granted, seconds);
    left -= seconds;
  }
  EXPECT_NEAR(left, 0.25, 0.25);
}

TEST(Pacer, AShortProofIsNotCutButALongOneIs) {
  Pacer pacer;
  pacer.expect(1000 * kSecond);
  EXPECT_EQ(pacer.grant(kSecond, true, 10, 1), kSecond);
  EXPECT_LT(pacer.grant(5 * kSecond, true, 10, 1), kSecond);
  EXPECT_EQ(pacer.grant(kSecond, true, -1, 1), 0);
}

TEST(Scale, ALargePlanIsReadWrittenAndVerifiedAlikeOnAnyThreads) {
  Plan plan = plan_network(wide_backbone(), {.scheme = Scheme::kAps}).plan;
  std::string text = to_json(plan);
  ASSERT_GT(text.size(), 1U << 19U);
  EXPECT_EQ(parse_plan(text), plan);
  EXPECT_EQ(parse_plan("/* A comment. */" + text), plan);
  Plan broken = plan;
  for (DestinationPlan& part : broken.destinations) part.groups.front().streams.front().spans.pop_back();
  const std::vector<std::string> faults = verify(broken);
  EXPECT_EQ(faults.size(), plan.destinations.size());
  const tbb::global_control one(tbb::global_control::max_allowed_parallelism, 1);
  EXPECT_EQ(verify(broken), faults);
  EXPECT_EQ(to_json(plan), text);
  text.insert(text.rfind("\"spans\": [") + 10, "0.5, ");
  EXPECT_THAT([&] { (void)parse_plan(text); }, testing::ThrowsMessage<InputError>(testing::AllOf(
                                                   HasSubstr("destinations[99]"), HasSubstr("spans[0]"))));
}

TEST(JsonSplit, ItFindsTheItemsOfTheTopArrayOnly) {
  const std::optional<io::SplitJson> split =
      io::split_array(R"({"a": {"k": [0]}, "k": [{"x": "]\"}"} ,[1]], "z": 1})", "k");
  EXPECT_EQ(split.value_or(io::SplitJson()).rest, R"({"a": {"k": [0]}, "k": [], "z": 1})");
  EXPECT_THAT(split.value_or(io::SplitJson()).items, ElementsAre(R"({"x": "]\"}"})", "[1]"));
  for (const char* text : {R"({"k": [{} {}]})", R"({"k": [{},]})", R"({"k": [{}, 1]})", R"({"k": [{})",
                           R"({"k": [{"x\)", R"({"k": [/* ] */ {}]})", R"({"a": "k", "b": [{}]})"})
    EXPECT_FALSE(io::split_array(text, "k")) << text;
}

}  // namespace
}  // namespace hitless::engine
