// The command line's tests cover the text of these outputs. These cover what only a caller can reach.
#include <algorithm>

#include <gmock/gmock.h>

#include "hitless/hitless.h"

namespace hitless {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// A triangle with a spur.
Network spurred_triangle() {
  Network network;
  for (const char* name : {"A", "B", "C", "=D"})
    network.nodes.add({name, Point{1.0 * network.nodes.size(), 2}});
  for (const auto& [a, b] : {std::pair(0, 1), {1, 2}, {2, 0}, {2, 3}})
    network.spans.add({NodeId{a}, NodeId{b}, 100});
  network.demands = {{NodeId{0}, NodeId{1}, 3}, {NodeId{3}, NodeId{2}, 1}};
  return network;
}

TEST(Outputs, EveryTableHasANameAndOutlivesItsPlan) {
  for (const TableKind kind : table_kinds()) {
    EXPECT_EQ(table_kind_named(name_of(kind)), kind);
    const PlanTable table = table_of(plan_network(spurred_triangle()).plan, kind);
    EXPECT_EQ(table.rows.empty(), kind == TableKind::kAtRisk) << name_of(kind);
    EXPECT_EQ(std::ranges::count(to_csv(table), '\n'), std::ssize(table.rows) + 1);
  }
  EXPECT_THROW((void)table_kind_named("map"), InputError);
  EXPECT_THROW((void)to_csv(PlanTable{{"a"}, {{true, false}}}), InputError);
}

TEST(Outputs, CellsAreTypedAndOnlyCsvGuardsThem) {
  using Cell = PlanTable::Cell;
  const PlanTable table = table_of(plan_network(spurred_triangle()).plan, TableKind::kExposed);
  EXPECT_THAT(table.rows,
              ElementsAre(std::vector<Cell>{std::string("=D"), std::string("C"), Units{1}, Units{1},
                                            std::string("span"), Cell(), std::vector{3}}));
  EXPECT_THAT(to_csv(table), HasSubstr("'=D"));
}

TEST(Outputs, OnlyAValidPlanIsDrawn) {
  Plan plan = plan_network(spurred_triangle()).plan;
  EXPECT_THAT(to_html(plan), HasSubstr("</html>"));
  EXPECT_THAT(to_geojson(plan), HasSubstr("FeatureCollection"));
  plan.cost += 1;
  EXPECT_THROW((void)to_html(plan), InputError);
  EXPECT_THROW((void)to_geojson(plan), InputError);
  EXPECT_THROW((void)table_of(plan, TableKind::kLinks), InputError);
  EXPECT_FALSE(verify_plan(plan).faults.empty());
}

TEST(Outputs, AReviewNamesOptionsAsCppDoes) {
  const Review review = review_of(plan_network(spurred_triangle(), {.scheme = Scheme::kCpp}));
  ASSERT_EQ(review.notes.size(), 2U);
  EXPECT_THAT(review.notes[0].text, HasSubstr("`Options::strict` refuses this"));
  EXPECT_EQ(review.exposure.units, 1);
  EXPECT_EQ(review.uneven.value_or(UnevenTraffic()).units, 3);
}

TEST(Tasks, ARevisionNeedsTheOldPlansNetwork) {
  Network network = spurred_triangle();
  const Plan old = plan_network(network).plan;
  network.demands[0].units = 4;
  const Revision revision = revise_plan(old, network, {}, {.keep = true});
  EXPECT_EQ(revision.result.plan.cost, old.cost + 300);
  EXPECT_TRUE(revision.change.has_value());
  network.spans[SpanId{0}].length = 1;
  EXPECT_THROW((void)revise_plan(old, network), InputError);
}

TEST(Tasks, FailuresAreReadByName) {
  const SimulationOptions::Outage outage = outage_named(spurred_triangle(), "B-A, link:C-B");
  EXPECT_THAT(outage.failures, ElementsAre(Failure{Failure::Kind::kSpan, 0, {SpanId{0}}}));
  EXPECT_THAT(outage.links, ElementsAre(Link{SpanId{1}, NodeId{2}}));
}

TEST(Tasks, AnMpsSolutionHasItsValuesAndTheFilesSense) {
  const MpsSolution solution = solve_mps(
      "NAME T\nOBJSENSE\n MAX\nROWS\n N GAIN\n L ROOM\nCOLUMNS\n X GAIN 3 ROOM 2\nRHS\n R ROOM 8\nENDATA\n");
  EXPECT_EQ(solution.status, MpsSolution::Status::kOptimal);
  EXPECT_DOUBLE_EQ(solution.objective, 12);
  EXPECT_THAT(solution.columns, ElementsAre("X"));
  EXPECT_EQ(solution.values, std::vector{4.0});
}

}  // namespace
}  // namespace hitless
