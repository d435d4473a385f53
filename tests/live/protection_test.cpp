// The planner under risks, node failures and pairs of cuts.
#include <algorithm>
#include <tuple>

#include <gmock/gmock.h>

#include "live/group_edits.h"
#include "model/failures.h"
#include "model/loads.h"
#include "tests/live/watcher.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

constexpr Protection kLiveRisks{.risks = true};
constexpr Protection kLiveNodes{.nodes = true};
constexpr Protection kLivePairs{.pairs = true};

// Node 0 has spans to spare, so that groups can form, and the last node hangs on a bridge.
Network risky_network_with_leaf(Random& random) {
  Network network = random_multigraph(random, 5, 9, 2);
  for (int i = 0; i < 2; ++i) network.spans.add({NodeId{0}, NodeId{random.between(1, 4)}, 2});
  network.spans.add({NodeId{1}, network.nodes.add({"leaf"}), 3});
  for (int i = 0; i < 4; ++i) {
    Risk& risk = network.risks.emplace_back(Risk{"duct"});
    for (int n = random.between(2, 3); n > 0; --n)
      risk.spans.push_back(SpanId{random.between(0, network.spans.size() - 1)});
    if (random.one_in(6)) risk.nodes.push_back(NodeId{random.between(0, 5)});
  }
  return network;
}

// Every two of its three spans share a duct.
Network ducted_triple() {
  Network network = make_network(2, {{0, 1, 1}, {0, 1, 2}, {0, 1, 4}});
  for (int i = 0; i < 3; ++i) network.risks.push_back({"duct", {SpanId{i}, SpanId{(i + 1) % 3}}});
  return network;
}

Change random_call(Planner& planner, const Watcher& watcher, bool keep, Random& random) {
  const NodeId source{random.between(1, 5)};
  const NodeId destination{random.one_in(6) ? random.between(0, 5) : 0};
  const Units held = planner.units(source, destination);
  const int choice = random.between(0, 99);
  if (!keep || choice < 5) {
    const Demand demand{source, destination, random.between(0, 4)};
    return planner.replan_some({&demand, 1},
                               {keep, random.one_in(5) ? std::optional(Clock::now()) : std::nullopt});
  }
  if (choice < 55 || held == 0) return planner.admit(source, destination, random.between(1, 2));
  if (choice < 75 && std::max(index(source), index(destination)) < 5)
    return planner.release(source, destination, 1, watcher.any_seat(source, destination, random));
  return planner.release(source, destination, std::min<Units>(held, random.between(1, 3)));
}

class ProtectedSequence : public testing::TestWithParam<std::tuple<Scheme, Protection>> {};

// The watcher verifies the plan after each call. The second half runs from the first's file, with no options.
TEST_P(ProtectedSequence, EveryCallKeepsThePromiseAndATrueBound) {
  const auto [scheme, protect] = GetParam();
  const Options options{.scheme = scheme, .max_group = 3, .threads = 1, .protect = protect};
  int prunes = 0;
  for (int seed = 0; seed < 6 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = risky_network_with_leaf(random);
    Planner planner(network, options);
    for (int half = 0; half < 2; ++half) {
      Watcher watcher(planner);
      for (int call = 0; call < 30 && !HasFailure(); ++call) {
        const bool keep = !random.one_in(12);
        watcher.follow(random_call(planner, watcher, keep, random), keep);
      }
      prunes += watcher.kinds[Step::Kind::kPrune];
      const Plan plan = parse_plan(to_json(planner.plan()));
      EXPECT_EQ(plan.protect, protect);
      EXPECT_EQ(plan.network.risks.size(), network.risks.size());
      EXPECT_LE(plan.lower_bound, plan_network(plan.network, options).plan.cost + 1e-6);
      planner = Planner(plan, {.threads = 1});
    }
  }
  if (scheme == Scheme::kLdc || (scheme != Scheme::kAps && !protect.pairs)) {
    EXPECT_GT(prunes, 0);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Planner, ProtectedSequence,
    testing::Combine(testing::Values(Scheme::kAps, Scheme::kSdc, Scheme::kNsdc, Scheme::kCdc, Scheme::kLdc),
                     testing::Values(kLiveRisks, kLiveNodes, kLivePairs, Protection{true, true, true})),
    [](const auto& both) {
      std::string name(name_of(std::get<0>(both.param)));
      for (const std::string_view kind : kinds_of(std::get<1>(both.param))) name.append("_").append(kind);
      return name;
    });

TEST(ProtectedPlanner, AnUnstudiedSourceGetsThreeRoutesWhereTwoWillNotDo) {
  for (const Protection protect : {kLiveRisks, kLivePairs}) {
    Planner planner(ducted_triple(), {.protect = protect});
    const Change change = planner.admit(NodeId{1}, NodeId{0});
    EXPECT_EQ(change.cost, 7);
    EXPECT_THAT(to_json(change, planner.network()), testing::HasSubstr(R"("version": 2,)"));
  }
  Planner unprotected(ducted_triple());
  const Change change = unprotected.admit(NodeId{1}, NodeId{0});
  EXPECT_EQ(change.cost, 3);
  EXPECT_THAT(to_json(change, unprotected.network()), testing::HasSubstr(R"("version": 1,)"));
}

TEST(ProtectedPlanner, OptionsAddToALoadedPlansProtectionOnlyIfItSurvivesThem) {
  Network network = ducted_triple();
  network.demands = {{NodeId{1}, NodeId{0}, 1}};
  const Plan plan = plan_network(network).plan;
  EXPECT_THAT([&] { return Planner(plan, {.protect = kLiveRisks}); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("`Options::protect`")));
  const Plan raised = Planner(plan, {.protect = kLiveNodes}).plan();
  EXPECT_EQ(raised.protect, kLiveNodes);
  EXPECT_FALSE(raised.destinations.at(0).lp_proven);
  const Plan safe = plan_network(network, {.protect = kLiveRisks}).plan;
  EXPECT_EQ(Planner(safe).plan(), safe);
  EXPECT_EQ(Planner(safe, {.protect = kLivePairs}).plan().protect, kLiveRisks | kLivePairs);
}

TEST(ProtectedPlanner, StrictRefusesWhatAFailureCutsOffUnlessItsOwnEndFails) {
  const Network bow_tie = make_network(3, {{0, 1, 1}, {0, 1, 1}, {1, 2, 1}, {1, 2, 1}});
  const Demand across{NodeId{2}, NodeId{0}, 1};
  for (const Protection protect : {kLiveNodes, kLivePairs}) {
    Planner planner(bow_tie, {.strict = true, .protect = protect});
    if (protect.nodes) planner.admit(NodeId{1}, NodeId{0});
    const Plan before = planner.plan();
    EXPECT_THROW(planner.admit(across.source, across.destination), UnprotectableError);
    EXPECT_THROW(planner.replan({&across, 1}), UnprotectableError);
    EXPECT_THROW(planner.replan_some({&across, 1}), UnprotectableError);
    EXPECT_EQ(planner.plan(), before);
    EXPECT_EQ(Planner(bow_tie, {.protect = protect}).admit(across.source, across.destination).cost, 4);
  }
}

// With no time, the routes of one signal are not searched, so their cost is no bound.
TEST(ProtectedPlanner, HurriedRoutesProveNothingAndAreSearchedByTheNextCall) {
  Network network = ducted_triple();
  network.demands = {{NodeId{1}, NodeId{0}, 1}};
  Planner planner(network, {.scheme = Scheme::kAps, .deadline = Clock::now(), .protect = kLiveRisks});
  planner.admit(NodeId{1}, NodeId{0});
  EXPECT_LT(planner.plan().lower_bound, planner.cost());
  EXPECT_FALSE(planner.plan().destinations.at(0).lp_proven);
  EXPECT_EQ(planner.replan(network.demands).ending, Ending::kSolved);
  EXPECT_EQ(planner.plan().lower_bound, 7);
}

// Returns how many signals it dropped.
int drop_each_signal(live::GroupJudge& judge, Group group) {
  const Network& network = judge.plan().network;
  int drops = 0;
  for (const int first = 0; group.is_linear() && group.sources.size() > 1; ++drops) {
    const double foreseen = live::cost_without(judge, group, first);
    group = live::without_signals(judge, group, {&first, 1}).value();
    EXPECT_EQ(judge.fault_of(group), std::nullopt);
    EXPECT_NEAR(cost_of(network, links_of(network, group)), foreseen, 1e-6);
  }
  return drops;
}

TEST(ProtectedPlanner, ALinearGroupCanAlwaysLoseASignal) {
  int drops = 0;
  for (int seed = 0; seed < 18 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = risky_network_with_leaf(random);
    for (Demand& demand : network.demands) demand.units *= 3;
    const Protection protect{seed % 3 == 0, seed % 3 == 1, seed % 3 == 2};
    const Plan plan = plan_network(network, {.scheme = Scheme::kLdc, .threads = 1, .protect = protect}).plan;
    for (const DestinationPlan& part : plan.destinations) {
      live::GroupJudge judge(plan, part.node);
      for (const Group& group : part.groups) drops += drop_each_signal(judge, group);
    }
  }
  EXPECT_GT(drops, 20);
}

}  // namespace
}  // namespace hitless::test
