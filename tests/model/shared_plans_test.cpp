// The verifier on hand-made plans of trees and of shared backups.
#include <functional>

#include <gmock/gmock.h>

#include "hitless/planning.h"
#include "model/tree_verifier.h"
#include "model/verifier.h"
#include "tests/support/networks.h"

namespace hitless {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<SpanId> span_list(const std::vector<int>& numbers) {
  std::vector<SpanId> spans;
  spans.reserve(numbers.size());
  for (const int number : numbers) spans.push_back(SpanId{number});
  return spans;
}

// Spans 0 and 1 carry the traffic, and spans 2 to 5 join their ends to the hub, node 4.
Network hub_network(const std::vector<std::tuple<int, int, Units>>& demands) {
  return test::make_network(7,
                            {{0, 1, 1},
                             {2, 3, 1},
                             {0, 4, 1},
                             {1, 4, 1},
                             {2, 4, 1},
                             {3, 4, 1},
                             {1, 2, 1},
                             {0, 5, 1},
                             {5, 6, 1},
                             {6, 3, 1}},
                            demands);
}

Plan tree_plan() {
  const TreeGroup group{
      2, {{NodeId{0}, span_list({0})}, {NodeId{2}, span_list({1})}}, span_list({2, 3, 4, 5})};
  return {.scheme = Scheme::kCpp,
          .network = hub_network({{0, 1, 2}, {1, 0, 2}, {2, 3, 2}, {3, 2, 1}}),
          .cost = 24,
          .working_cost = 7,
          .lower_bound = 7,
          .shared = SharedPlan{.trees = {group}, .lp_value = 24}};
}

// Both backups go from the hub to node 1, where 3 spare units serve them both.
Plan backup_plan() {
  const std::vector<BackupRoute> routes{{NodeId{0}, span_list({0}), span_list({2, 3}), 2},
                                        {NodeId{2}, span_list({6}), span_list({4, 3}), 3}};
  return {.scheme = Scheme::kSbpp,
          .network = hub_network({{0, 1, 2}, {2, 1, 3}}),
          .cost = 13,
          .working_cost = 5,
          .lower_bound = 5,
          .shared = SharedPlan{.routes = routes, .lp_value = 13}};
}

void add_duct(Plan& plan, const std::vector<int>& spans) {
  plan.network.risks.push_back({"duct", span_list(spans)});
  plan.protect.risks = true;
}

void expect_tree_fault(const std::string& words, const std::function<void(Plan&, TreeGroup&)>& damage) {
  Plan plan = tree_plan();
  if (plan.shared) damage(plan, plan.shared->trees.front());
  EXPECT_THAT(find_faults(plan), Contains(HasSubstr(words)));
}

void expect_backup_fault(const std::string& words, const std::function<void(Plan&, BackupRoute&)>& damage) {
  Plan plan = backup_plan();
  if (plan.shared) damage(plan, plan.shared->routes.front());
  EXPECT_THAT(find_faults(plan), Contains(HasSubstr(words)));
}

TEST(SharedPlans, ValidOnesPassAndHaveBaselines) {
  for (const auto& [plan, pair_cost] : {std::pair(tree_plan(), 21), {backup_plan(), 15}}) {
    ASSERT_THAT(find_faults(plan), IsEmpty());
    const Result result = with_baselines(plan);
    EXPECT_EQ(result.total.pair_cost, pair_cost);
    EXPECT_TRUE(result.plan == plan);
  }
}

TEST(SharedPlans, AMalformedTreeGroupIsNamed) {
  expect_tree_fault("not positive", [](Plan&, TreeGroup& g) { g.count = 0; });
  expect_tree_fault("no connections", [](Plan&, TreeGroup& g) { g.connections.clear(); });
  expect_tree_fault("no span 99", [](Plan&, TreeGroup& g) { g.tree.push_back(SpanId{99}); });
  expect_tree_fault("span 0 is used twice", [](Plan&, TreeGroup& g) { g.tree = span_list({0, 3, 4, 5}); });
  expect_tree_fault("span 0 is used twice", [](Plan&, TreeGroup& g) { g.connections[1] = g.connections[0]; });
  expect_tree_fault("closes a cycle", [](Plan&, TreeGroup& g) { g.tree.push_back(SpanId{6}); });
  expect_tree_fault("both ends of connection 1", [](Plan&, TreeGroup& g) { g.tree.pop_back(); });
  expect_tree_fault("span 8 is apart", [](Plan&, TreeGroup& g) { g.tree.push_back(SpanId{8}); });
  expect_tree_fault("connection 1 is no route",
                    [](Plan&, TreeGroup& g) { g.connections[1].from = NodeId{0}; });
  expect_tree_fault("connection 0 is no route", [](Plan&, TreeGroup& g) { g.connections[0].spans.clear(); });
}

TEST(SharedPlans, TreesMustKeepThePlansClaims) {
  expect_tree_fault("max_group", [](Plan& p, TreeGroup&) { p.max_group = 1; });
  expect_tree_fault("cost", [](Plan& p, TreeGroup&) { p.cost = 12; });
  expect_tree_fault("\"n1\"", [](Plan& p, TreeGroup&) { p.network.demands[1].units = 3; });
  expect_tree_fault("connection 0 is lost", [](Plan& p, TreeGroup&) { add_duct(p, {0, 1}); });
  expect_tree_fault("connection 0 is lost", [](Plan& p, TreeGroup&) { add_duct(p, {0, 2}); });
  expect_tree_fault("against pairs", [](Plan& p, TreeGroup&) { p.protect.pairs = true; });
}

TEST(SharedPlans, AConnectionIsLostUnlessEveryOtherCancelsInItsPiece) {
  const Plan plan = tree_plan();
  const auto lost = [&](const std::vector<int>& failed) {
    return lost_connections(plan.network, plan.shared.value().trees.front(), span_list(failed));
  };
  EXPECT_THAT(lost({0}), IsEmpty());
  EXPECT_THAT(lost({2, 3, 4}), IsEmpty());
  EXPECT_THAT(lost({0, 4}), ElementsAre(0));  // One end of the other is left in its piece.
  EXPECT_THAT(lost({0, 4, 5}), IsEmpty());    // Neither is.
  EXPECT_THAT(lost({0, 1}), ElementsAre(0, 1));
}

TEST(SharedPlans, EachFaultOfABackupIsNamed) {
  expect_backup_fault("route 0 does not carry", [](Plan&, BackupRoute& r) { r.units = 0; });
  expect_backup_fault("route 0 does not carry", [](Plan&, BackupRoute& r) { r.spans = span_list({1}); });
  expect_backup_fault("route 0 does not carry", [](Plan&, BackupRoute& r) { r.spans = span_list({99}); });
  expect_backup_fault("does not lead", [](Plan&, BackupRoute& r) { r.backup.pop_back(); });
  expect_backup_fault("does not lead", [](Plan&, BackupRoute& r) { r.backup.clear(); });
  expect_backup_fault("both route 0 and its backup", [](Plan&, BackupRoute& r) { r.backup = r.spans; });
  expect_backup_fault("both route 0 and its backup", [](Plan& p, BackupRoute&) { add_duct(p, {0, 2}); });
  expect_backup_fault("\"n0\"", [](Plan& p, BackupRoute&) { p.network.demands[0].units = 3; });
  expect_backup_fault("cost", [](Plan& p, BackupRoute&) { p.cost = 15; });
}

TEST(SharedPlans, BackupsThatOneRiskMovesTogetherShareNothing) {
  Plan plan = backup_plan();
  add_duct(plan, {0, 6});
  EXPECT_THAT(find_faults(plan), Contains(HasSubstr("cost")));
  plan.cost = 15;
  EXPECT_THAT(find_faults(plan), IsEmpty());
}

}  // namespace
}  // namespace hitless
