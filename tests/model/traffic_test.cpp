#include "model/traffic.h"

#include <gmock/gmock.h>

#include "hitless/errors.h"
#include "model/graph.h"
#include "model/legs.h"
#include "model/loads.h"
#include "tests/support/networks.h"

namespace hitless {
namespace {

using test::make_network;
using testing::ElementsAre;

Demand demand(int from, int to, Units units) { return {NodeId{from}, NodeId{to}, units}; }

TEST(Bridges, AreExactlyTheSpansWhoseLossPartsTheirEnds) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    Network network = make_network(8, {});
    for (int i = random.between(0, 12); i > 0; --i)
      network.spans.add({NodeId{random.between(0, 7)}, NodeId{random.between(0, 7)}, 1});
    const IdVector<SpanId, bool> bridges = find_bridges(network);
    for (const SpanId id : network.spans.ids()) {
      IdVector<SpanId, bool> removed(network.spans.size(), false);
      removed[id] = true;
      const auto parts = connected_parts(network, removed);
      EXPECT_EQ(bridges[id], parts[network.spans[id].a] != parts[network.spans[id].b]);
    }
  }
}

// A triangle 0-1-2, bridges 2-3 and 3-4, and a doubled span 4-5.
TEST(Legs, ADemandIsCutAtEachBridge) {
  const Network network =
      make_network(6, {{0, 1, 1}, {1, 2, 1}, {2, 0, 1}, {2, 3, 10}, {3, 4, 20}, {4, 5, 1}, {5, 4, 2}},
                   {{0, 5, 3}, {0, 2, 4}, {3, 1, 5}, {1, 1, 9}, {1, 4, 0}});
  const Legs legs = split_at_bridges(network);
  EXPECT_THAT(legs.demands, ElementsAre(demand(2, 1, 5), demand(0, 2, 7), demand(4, 5, 3)));
  EXPECT_THAT(legs.bridges,
              ElementsAre(BridgeLoad{SpanId{3}, NodeId{2}, 3}, BridgeLoad{SpanId{3}, NodeId{3}, 5},
                          BridgeLoad{SpanId{4}, NodeId{3}, 3}));
  EXPECT_EQ(bridge_cost(network, legs.bridges), 140);
  EXPECT_EQ(working_cost(network), 155);
}

TEST(Legs, ADemandWithNoRouteIsAnErrorUnlessItIsEmpty) {
  EXPECT_THROW((void)split_at_bridges(make_network(3, {{0, 1, 1}}, {{0, 2, 1}})), InputError);
  EXPECT_TRUE(split_at_bridges(make_network(3, {{0, 1, 1}}, {{0, 2, 0}})).demands.empty());
}

TEST(Gravity, FollowsPopulation) {
  Network network = make_network(3, {{0, 1, 1}, {1, 2, 1}});
  network.nodes[NodeId{0}].population = 1e6;
  network.nodes[NodeId{2}].population = 4e6;  // Node 1 counts as the least.
  EXPECT_THAT(gravity_traffic(network, 180, 7),
              ElementsAre(demand(1, 0, 10), demand(2, 0, 40), demand(0, 1, 10), demand(2, 1, 40),
                          demand(0, 2, 40), demand(1, 2, 40)));
}

// Plans that users have made depend on these numbers, on every platform.
TEST(Gravity, SeededWeightsNeverChange) {
  const Network network = make_network(3, {{0, 1, 1}, {1, 2, 1}});
  EXPECT_THAT(gravity_traffic(network, 1000, 1),
              ElementsAre(demand(1, 0, 41), demand(2, 0, 226), demand(0, 1, 41), demand(2, 1, 233),
                          demand(0, 2, 226), demand(1, 2, 233)));
  EXPECT_NE(gravity_traffic(network, 1000, 1), gravity_traffic(network, 1000, 2));
}

TEST(Gravity, TotalsExactlyAndStaysWithinConnectedParts) {
  Network network = make_network(6, {{0, 1, 1}, {1, 2, 1}, {3, 4, 1}});
  for (const Units total : {Units{1}, Units{7}, Units{3000}, kMaxUnits}) {
    network.demands = gravity_traffic(network, total, total);
    EXPECT_EQ(network.total_units(), total);
    EXPECT_NO_THROW((void)split_at_bridges(network));
  }
  EXPECT_THROW((void)gravity_traffic(make_network(2, {}), 5, 1), InputError);
}

}  // namespace
}  // namespace hitless
