// The pricers, through the interface that column generation uses.
#include <gtest/gtest.h>

#include "pricing/cycles/cycle_pricer.h"
#include "tests/support/networks.h"

namespace hitless::pricing {
namespace {

Network unit_triangle() { return test::make_network(3, {{0, 1, 1}, {1, 2, 1}, {2, 0, 1}}, {{1, 0, 1}}); }

TEST(LinkPrices, ACycleGoesTheCheapWayRound) {
  const test::Instance instance = test::instance_of(unit_triangle());
  const Arc loaded = instance.graph.shortest_path_arc(instance.sources[0]);
  Query query{{6, PerRow<int>(6, 1), false}, PerRow<double>(6, 0)};
  query.duals[row_of(loaded)] = 2.5;
  const auto pricer = make_cycle_pricer(instance.graph);
  Budget budget;
  EXPECT_EQ(pricer->price(query, budget).outcome, Outcome::kComplete);
  ArcValues prices(6, 1);
  query.link_prices = &prices;
  prices[loaded] = 0;
  EXPECT_EQ(pricer->price(query, budget).outcome, Outcome::kComplete);
  prices[reverse(loaded)] = 0;
  const Answer answer = pricer->price(query, budget);
  ASSERT_EQ(answer.columns.size(), 1);
  EXPECT_EQ(query.reduced_cost(*answer.columns[0]), -0.5);
}

}  // namespace
}  // namespace hitless::pricing
