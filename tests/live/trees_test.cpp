#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "hitless/hitless.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

// Knows only what the changes say, and checks the planner against that.
class TreeFollower {
 public:
  explicit TreeFollower(const Planner& planner)
      : planner_(planner), cost_(planner.cost()), counts_(running()) {}

  void follow(const Change& change) {
    for (const Step& step : change.steps) {
      if (step.after) counts_[step.after->id] += step.copies;
      if (step.before) {
        EXPECT_GE(counts_[step.before->id] -= step.copies, 0);
      }
      if (step.before && step.after && step.after->tree) check_routes_stay(step);
    }
    std::erase_if(counts_, [](const auto& entry) { return entry.second == 0; });
    EXPECT_EQ(counts_, running());
    EXPECT_NEAR(cost_ += change.cost, planner_.cost(), 1e-6);
    EXPECT_THAT(verify(planner_.plan()), testing::IsEmpty());
  }

 private:
  static void check_routes_stay(const Step& step) {
    const TreeGroup before = step.before->tree.value_or(TreeGroup{});
    const TreeGroup after = step.after->tree.value_or(TreeGroup{});
    ASSERT_EQ(step.origins.size(), 2 * after.connections.size());
    for (int signal = 0; signal < std::ssize(step.origins); ++signal) {
      const int origin = step.origins[signal];
      if (origin < 0) continue;
      EXPECT_EQ(after.connections[signal / 2], before.connections[origin / 2]);
      EXPECT_EQ(step.after->group.sources[signal], step.before->group.sources[origin]);
    }
    EXPECT_TRUE(step.kind == Step::Kind::kGraft || step.added.empty());
    EXPECT_TRUE(step.kind == Step::Kind::kPrune || step.freed.empty());
  }

  [[nodiscard]] std::map<DesignId, Units> running() const {
    std::map<DesignId, Units> counts;
    for (const Copies& copies : planner_.running()) counts[copies.design->id] = copies.count;
    return counts;
  }

  const Planner& planner_;
  double cost_;
  std::map<DesignId, Units> counts_;
};

Network mesh_with_a_tail(Random& random) {
  Network network = random_multigraph(random, 7, 15, 1);
  network.demands.clear();
  network.spans.add({NodeId{1}, network.nodes.add({"tail"}), 3});
  for (int i = 0; i < 4; ++i) {
    const int first = random.between(0, 7);
    network.risks.push_back(
        {"duct " + std::to_string(i), {SpanId{first}, SpanId{first + random.between(1, 7)}}, {}});
  }
  return network;
}

Network four_parallel_spans() { return make_network(2, {{0, 1, 4}, {0, 1, 5}, {0, 1, 6}, {0, 1, 7}}); }

TEST(LiveTrees, RandomCallsKeepThePlanValidAndMoveNothing) {
  int grafts = 0;
  int one_way = 0;
  for (int seed = 0; seed < 16; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = mesh_with_a_tail(random);
    Options options{
        .scheme = Scheme::kCpp, .threads = 1, .protect = {.risks = seed % 2 == 1, .nodes = seed % 4 > 1}};
    if (seed % 3 == 0) options.max_group = 2;
    Planner planner(network, options);
    Planner pairs(network, {.scheme = Scheme::kAps, .threads = 1, .protect = options.protect});
    TreeFollower follower(planner);
    for (int call = 0; call < 60; ++call) {
      const NodeId a{random.between(0, 7)};
      const NodeId b{random.between(0, 7)};
      const Units units = random.between(1, 4);
      if (planner.units(a, b) > 0 && random.one_in(2)) {
        follower.follow(planner.release(a, b, std::min(units, planner.units(a, b))));
        continue;
      }
      const Change change = planner.admit(a, b, units);
      follower.follow(change);
      EXPECT_LE(change.cost, 2 * pairs.admit(a, b, units).cost + 1e-6);
      for (const Step& step : change.steps) {
        grafts += step.kind == Step::Kind::kGraft ? 1 : 0;
        one_way += step.after->tree ? 0 : 1;
      }
    }
    const Plan saved = planner.plan();
    Planner loaded(parse_plan(to_json(saved)));
    EXPECT_NEAR(loaded.cost(), planner.cost(), 1e-6);
    EXPECT_THAT(verify(loaded.plan()), testing::IsEmpty());
    for (const Demand& demand : saved.network.demands) {
      follower.follow(planner.release(demand.source, demand.destination, demand.units));
      loaded.release(demand.source, demand.destination, demand.units);
    }
    EXPECT_TRUE(planner.running().empty());
    EXPECT_TRUE(loaded.running().empty());
  }
  EXPECT_GT(grafts, 50);
  EXPECT_GT(one_way, 0);
}

TEST(LiveTrees, TheWayBackIsFreeAndAConnectionGoesWithItsLastUnit) {
  const NodeId a{0};
  const NodeId b{1};
  Planner planner(four_parallel_spans(), {.scheme = Scheme::kCpp});
  EXPECT_EQ(planner.admit(b, a).cost, 2 * (4 + 5));
  EXPECT_EQ(planner.admit(a, b).cost, 0);
  const Step graft = planner.admit(b, a).steps.at(0);
  EXPECT_EQ(graft.kind, Step::Kind::kGraft);
  EXPECT_EQ(planner.cost(), 2 * (4 + 5 + 6));

  const Plan before = planner.plan();
  const std::vector<Seat> idle{{graft.after->id, graft.signal ^ 1}};
  EXPECT_THROW(planner.release(a, b, 1, idle), InputError);
  EXPECT_THROW(planner.expect({}), InputError);
  EXPECT_EQ(planner.plan(), before);

  const std::vector<Seat> seat{{graft.after->id, graft.signal}};
  EXPECT_EQ(planner.release(b, a, 1, seat).cost, -2 * 6);
  EXPECT_EQ(planner.release(b, a).steps.at(0).kind, Step::Kind::kVacate);
  EXPECT_EQ(planner.release(a, b).steps.at(0).kind, Step::Kind::kClose);
  EXPECT_EQ(planner.admit(a, b, 3'000'000).cost, 2e6 * (4 + 5 + 6 + 7));
  EXPECT_THROW(Planner(four_parallel_spans(), {.scheme = Scheme::kSbpp}), InputError);
}

TEST(LiveTrees, ABadSeatOnTheSecondLegUndoesTheFirst) {
  Planner planner(make_network(4, {{0, 1, 1}, {0, 1, 2}, {1, 2, 5}, {2, 3, 1}, {2, 3, 2}}),
                  {.scheme = Scheme::kCpp});
  const Step first = planner.admit(NodeId{0}, NodeId{3}).steps.at(0);
  const Plan before = planner.plan();
  const std::vector<Seat> seats(2, {first.after->id, first.signal});
  EXPECT_THROW(planner.release(NodeId{0}, NodeId{3}, 1, seats), InputError);
  EXPECT_EQ(planner.plan(), before);
  EXPECT_EQ(before.lower_bound, 2 + 5 + 2);
}

TEST(LiveTrees, ReplansGiveTheDifference) {
  for (int seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Planner planner(
        mesh_with_a_tail(random),
        {.scheme = Scheme::kCpp, .max_group = 2, .threads = 1, .protect = {.risks = seed % 2 == 1}});
    TreeFollower follower(planner);
    std::vector<Demand> demands(5);
    for (int round = 0; round < 4; ++round) {
      for (Demand& demand : demands)
        demand = {NodeId{random.between(0, 3)}, NodeId{random.between(0, 3)}, random.between(0, 5)};
      follower.follow(planner.replan(demands, {.keep = round % 2 == 1}));
    }
    const double kept = planner.cost();
    const double bound = planner.plan().lower_bound;
    follower.follow(planner.replan(demands));
    EXPECT_LE(planner.cost(), kept + 1e-6);
    EXPECT_LE(bound, planner.cost() + 1e-6);
    EXPECT_TRUE(planner.replan(demands).steps.empty());
    const std::size_t pairs = planner.plan().network.demands.size();
    follower.follow(planner.replan_some(std::vector<Demand>{{NodeId{7}, NodeId{5}, 2}}, {.keep = true}));
    EXPECT_EQ(planner.plan().network.demands.size(), pairs + 1);
    follower.follow(planner.replan({}));
    EXPECT_EQ(planner.cost(), 0);
  }
}

}  // namespace
}  // namespace hitless::test
