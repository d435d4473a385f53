#include <algorithm>
#include <numeric>

#include <gmock/gmock.h>

#include "bench/backbone.h"
#include "tests/live/watcher.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

using Kind = Step::Kind;

Network example(const std::string& name) { return load_network(source_path("examples/" + name)); }

// The last node hangs on a bridge.
Network with_leaf(Network network) {
  network.spans.add({NodeId{1}, network.nodes.add({"leaf"}), 3});
  return network;
}

class Sequence {
 public:
  Sequence(const Network& network, const Options& options, Random& random)
      : options_(options), random_(random), planner_(network, options), watcher_(std::in_place, planner_) {}

  void step() {
    const int nodes = planner_.network().nodes.size();
    const NodeId source{random_.between(0, nodes - 1)};
    const NodeId destination{random_.one_in(4) ? random_.between(0, nodes - 1) : 0};
    const Units held = planner_.units(source, destination);
    const int choice = random_.between(0, 99);
    if (choice < 45 && held < 12) {
      watcher_->follow(planner_.admit(source, destination, random_.one_in(5) ? 4 : 1), true);
    } else if (choice < 65 && held > 0 && std::max(index(source), index(destination)) < nodes - 1) {
      watcher_->follow(
          planner_.release(source, destination, 1, watcher_->any_seat(source, destination, random_)), true);
    } else if (choice < 92) {
      watcher_->follow(planner_.release(source, destination, std::min<Units>(held, random_.between(1, 3))),
                       true);
    } else if (choice < 98) {
      replan({source, destination, random_.between(0, 9)});
    } else {
      restart();
    }
  }

  void count_kinds(std::map<Kind, int>& kinds) {
    keep_counts();
    for (const auto& [kind, count] : kinds_) kinds[kind] += count;
  }

 private:
  // Under ldc, only the steps that have weights.
  void keep_counts() {
    for (const auto& [kind, count] :
         options_.scheme == Scheme::kLdc ? watcher_->linear_kinds : watcher_->kinds)
      kinds_[kind] += count;
  }

  void replan(const Demand& demand) {
    const bool keep = random_.one_in(2);
    const bool whole = random_.one_in(2);
    std::vector<Demand> demands = whole ? planner_.plan().network.demands : std::vector<Demand>();
    for (Demand& old : demands) old.units = std::max<Units>(0, old.units + random_.between(-2, 2));
    demands.push_back(demand);
    const ReplanOptions how{keep, random_.one_in(6) ? std::optional(Clock::now()) : std::nullopt};
    watcher_->follow(whole ? planner_.replan(demands, how) : planner_.replan_some(demands, how), keep);
    const Plan plan = planner_.plan();
    const Plan fresh = plan_network(plan.network, options_).plan;
    EXPECT_LE(plan.lower_bound, fresh.cost + 1e-6);
    if (options_.exact && whole && !keep && !how.deadline && !restarted_) {
      EXPECT_NEAR(plan.cost, fresh.cost, 1e-6);
    }
  }

  // From its own file, less some traffic, which leaves free slots.
  void restart() {
    Plan plan = parse_plan(to_json(planner_.plan()));
    EXPECT_LE(plan.lower_bound, plan_network(plan.network, options_).plan.cost + 1e-6);
    Network lighter = plan.network;
    for (Demand& demand : lighter.demands) demand.units -= random_.between(0, 1);
    const Plan figures = plan_network(lighter, {.scheme = Scheme::kAps}).plan;
    const auto bridge_cost = [](const Plan& p) {
      return std::accumulate(p.bridges.begin(), p.bridges.end(), 0.0, [](double sum, BridgeLoad b) {
        return sum + 3.0 * static_cast<double>(b.units);
      });
    };
    plan.cost += bridge_cost(figures) - bridge_cost(plan);
    plan.network = lighter;
    plan.bridges = figures.bridges;
    plan.working_cost = plan.lower_bound = figures.working_cost;
    for (DestinationPlan& part : plan.destinations) part.lower_bound = 0;
    keep_counts();
    planner_ = Planner(plan, options_);
    watcher_.emplace(planner_);
    restarted_ = true;
  }

  Options options_;
  Random& random_;
  Planner planner_;
  std::optional<Watcher> watcher_;
  std::map<Kind, int> kinds_;
  bool restarted_ = false;
};

class LongSequence : public testing::TestWithParam<Scheme> {};

TEST_P(LongSequence, EveryCallLeavesAValidPlanAndSaysJustWhatChanged) {
  std::map<Kind, int> kinds;
  for (int seed = 0; seed < 16 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network =
        seed % 2 == 0 ? random_multigraph(random, 6, 12, 4) : random_necked_graph(random, 3 + seed % 4 / 2);
    Options options{.scheme = GetParam(), .max_group = 3, .gap = 0, .exact = true, .threads = 1};
    // Two linear plans need not cost the same, and their groups may pass a destination's degree.
    if (GetParam() == Scheme::kLdc) {
      options = {.scheme = GetParam(), .threads = 1};
      if (seed % 3 == 0) options.max_group = 5;
    }
    Sequence sequence(with_leaf(network), options, random);
    for (int call = 0; call < 400 && !HasFailure(); ++call) sequence.step();
    sequence.count_kinds(kinds);
  }
  for (const Kind kind : {Kind::kOpen, Kind::kFill, Kind::kClose}) EXPECT_GT(kinds[kind], 20);
  for (const Kind kind : {Kind::kGraft, Kind::kPrune})
    EXPECT_EQ(kinds[kind] > 20, GetParam() != Scheme::kAps);
}

INSTANTIATE_TEST_SUITE_P(Planner, LongSequence,
                         testing::Values(Scheme::kAps, Scheme::kSdc, Scheme::kNsdc, Scheme::kCdc,
                                         Scheme::kLdc),
                         [](const auto& scheme) { return std::string(name_of(scheme.param)); });

TEST(Planner, ASecondSourceIsGraftedOnToTheFirstAndPrunedAgain) {
  Network network = example("two-sources.json");
  const std::vector<Demand> both = std::exchange(network.demands, {});
  Planner planner(network);
  planner.expect(both);
  EXPECT_EQ(planner.cost(), 0);
  EXPECT_EQ(planner.admit(both[0].source, both[0].destination).steps.at(0).kind, Kind::kOpen);
  const double alone = planner.cost();
  EXPECT_EQ(planner.admit(both[1].source, both[1].destination).steps.at(0).kind, Kind::kGraft);
  EXPECT_EQ(planner.cost(), 15);
  EXPECT_EQ(planner.plan().lower_bound, 15);
  EXPECT_EQ(planner.release(both[1].source, both[1].destination).steps.at(0).kind, Kind::kPrune);
  EXPECT_EQ(planner.cost(), alone);
}

TEST(Planner, ItTakesAReleasedPlanAsItIs) {
  const Plan plan = load_plan(source_path("tests/data/plan-1.json"));
  Planner planner(plan);
  EXPECT_EQ(to_json(planner.plan()), to_json(plan));
  EXPECT_THAT(planner.replan(plan.network.demands).steps, testing::IsEmpty());
  EXPECT_THROW(Planner(load_plan(source_path("tests/data/plan-1-pcycle.json"))), InputError);
}

TEST(Planner, AdmittingOneByOneStaysNearAFreshPlan) {
  const Network network = example("nsfnet.json");
  const Result fresh = plan_network(network);
  std::vector<Demand> units;
  for (const Demand& demand : network.demands) units.insert(units.end(), demand.units, demand);
  Random random(1);
  for (int i = 1; i < std::ssize(units); ++i) std::swap(units[i], units[random.between(0, i)]);
  for (const bool forecast : {true, false}) {
    Planner planner(Network{"", network.nodes, network.spans});
    if (forecast) planner.expect(network.demands);
    for (const Demand& unit : units) planner.admit(unit.source, unit.destination);
    EXPECT_LT(planner.cost(), (forecast ? 1.02 : 1.05) * fresh.plan.cost);
  }
  EXPECT_GT(fresh.total.pair_cost, 1.15 * fresh.plan.cost);
}

// The linear code saves far more here than any XOR code.
Network linear_backbone() {
  Network network = bench::generate_backbone({16, 27, 50'000, 2});
  std::erase_if(network.demands, [](const Demand& demand) { return index(demand.destination) > 1; });
  return network;
}

TEST(Planner, AdmittingOneByOneBuildsLinearGroups) {
  const Network network = linear_backbone();
  std::vector<Demand> units;
  for (const Demand& demand : network.demands) units.insert(units.end(), demand.units, demand);
  Random random(1);
  for (int i = 1; i < std::ssize(units); ++i) std::swap(units[i], units[random.between(0, i)]);
  Planner planner(Network{"", network.nodes, network.spans}, {.scheme = Scheme::kLdc});
  planner.expect(network.demands);
  for (const Demand& unit : units) planner.admit(unit.source, unit.destination);
  EXPECT_THAT(verify(planner.plan()), testing::IsEmpty());
  EXPECT_LT(planner.cost(), 1.02 * plan_network(network, {.scheme = Scheme::kLdc}).plan.cost);
  EXPECT_LT(planner.cost(), plan_network(network, {.scheme = Scheme::kCdc}).plan.cost);
}

TEST(Planner, TheCutBoundsDualsStillBoundADestinationThatHasChanged) {
  const Network network = linear_backbone();
  Planner planner(network, {.scheme = Scheme::kLdc});
  for (const Demand& demand : network.demands)
    planner.admit(demand.source, demand.destination, index(demand.source) % 3);
  const Plan plan = planner.plan();
  const Plan fresh = plan_network(plan.network, {.scheme = Scheme::kLdc}).plan;
  EXPECT_LE(plan.lower_bound, fresh.lower_bound * (1 + 1e-6));
  EXPECT_GT(plan.lower_bound, 0.999 * fresh.lower_bound);
  EXPECT_EQ(plan.destinations.front().bound_source, BoundSource::kCuts);
}

TEST(Planner, ALoadedLinearPlanIsTakenAsItIsAndKept) {
  const Plan plan = parse_plan(to_json(plan_network(linear_backbone(), {.scheme = Scheme::kLdc}).plan));
  Planner planner(plan);
  EXPECT_NEAR(planner.cost(), plan.cost, 1e-9 * plan.cost);
  EXPECT_THAT(planner.replan(plan.network.demands).steps, testing::IsEmpty());
  std::vector<Demand> doubled = plan.network.demands;
  for (Demand& demand : doubled) demand.units *= 2;
  Watcher watcher(planner);
  watcher.follow(planner.replan(doubled, {.keep = true}), true);
  EXPECT_LE(planner.cost(), 2.002 * plan.cost);
  EXPECT_EQ(watcher.kinds[Kind::kClose] + watcher.kinds[Kind::kPrune], 0);
}

TEST(Planner, KeepingCostsNoMoreThanPlanningTheNewUnitsApart) {
  const Network network = example("nsfnet.json");
  Planner planner(network);
  const double first = planner.cost();
  std::vector<Demand> doubled = network.demands;
  for (Demand& demand : doubled) demand.units *= 2;
  Watcher watcher(planner);
  watcher.follow(planner.replan(doubled, {.keep = true}), true);
  EXPECT_LE(planner.cost(), 2.0002 * first);
  EXPECT_EQ(watcher.kinds[Kind::kClose] + watcher.kinds[Kind::kPrune], 0);
}

TEST(Planner, BillionsOfUnitsTakeFewSteps) {
  Planner planner(example("nsfnet.json"));
  Watcher watcher(planner);
  const Change change = planner.admit(NodeId{0}, NodeId{5}, 1'000'000'000'000);
  EXPECT_LT(change.steps.size(), 200);
  watcher.follow(change, true);
  watcher.follow(planner.release(NodeId{0}, NodeId{5}, planner.units(NodeId{0}, NodeId{5})), true);
}

TEST(Planner, TheSameCallsGiveTheSameBytesAtAnyThreadCountAndLittleMemoryTheSameLp) {
  const Network network = bench::generate_backbone({16, 27, 5000, 2});
  const auto after_calls = [&](const Options& options) {
    Planner planner(network, options);
    std::vector<Demand> demands = network.demands;
    for (Demand& demand : demands) demand.units += index(demand.source) % 3;
    const std::string change = to_json(planner.replan(demands), network);
    return std::pair(change, planner.plan());
  };
  const auto alone = after_calls({.threads = 1});
  EXPECT_TRUE(alone == after_calls({.threads = 4}));
  const Plan cramped = after_calls({.memory_limit = 1000}).second;
  for (std::size_t i = 0; i < cramped.destinations.size(); ++i)
    EXPECT_NEAR(cramped.destinations[i].lp_value, alone.second.destinations[i].lp_value, 1e-3);
}

TEST(Planner, APassedDeadlineKeepsWhatRunsAndTheNextCallFinishesTheWork) {
  const Network network = example("nsfnet.json");
  Planner planner(network, {.deadline = Clock::now()});
  const Result fresh = plan_network(network);
  EXPECT_EQ(planner.cost(), fresh.total.pair_cost);
  EXPECT_EQ(planner.replan(network.demands).ending, Ending::kSolved);
  EXPECT_NEAR(planner.cost(), fresh.plan.cost, 1e-4 * fresh.plan.cost);
  Demand more = network.demands.front();
  ++more.units;
  const Change change = planner.replan_some({&more, 1}, {.deadline = Clock::now()});
  EXPECT_EQ(change.ending, Ending::kTimeLimit);
  EXPECT_EQ(change.steps.size(), 1);
}

}  // namespace
}  // namespace hitless::test
