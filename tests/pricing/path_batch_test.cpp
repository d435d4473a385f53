#include "pricing/graph/path_batch.h"

#include <vector>

#include <gtest/gtest.h>

#include "pricing/graph/flow.h"
#include "tests/support/networks.h"

namespace hitless::pricing {
namespace {

constexpr double kRoundingError = 1e-4;

DestinationGraph graph_with_ties_and_zeros(test::Random& random) {
  const int nodes = random.between(3, 25);
  return test::instance_of(test::random_multigraph(random, nodes, nodes + random.between(1, nodes), 1)).graph;
}

TEST(PathBatch, EachLaneEqualsItsOwnShortestPaths) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    const DestinationGraph graph = graph_with_ties_and_zeros(random);
    Budget budget;
    PathBatch batch(graph);
    batch.reset_costs(budget);
    batch.clear_goals();
    std::vector<Paths> expected(PathBatch::kLanes);
    for (int lane = 0; lane < PathBatch::kLanes; ++lane) {
      ArcValues costs = arc_lengths(graph);
      for (const Arc arc : costs.ids()) {
        if (random.one_in(5)) {
          costs[arc] = kInfinity;
          batch.close(lane, arc);
        } else if (random.one_in(5)) {
          costs[arc] = 0;
          batch.make_free(lane, arc);
        }
      }
      const Vertex goal{random.between(0, graph.vertex_count() - 1)};
      batch.add_goal(lane, goal);
      expected[lane].clear(graph);
      expected[lane].distance[goal] = 0;
      expected[lane].spread(graph, costs, budget);
    }
    batch.spread(budget);
    for (int lane = 0; lane < PathBatch::kLanes; ++lane) {
      for (const Vertex v : graph.vertices()) {
        const double distance = expected[lane].distance[v];
        ASSERT_EQ(batch.exact_distance(lane, v) == kInfinity, distance == kInfinity);
        if (distance == kInfinity) continue;
        EXPECT_NEAR(batch.exact_distance(lane, v), distance, kRoundingError);
      }
    }
  }
}

TEST(PathBatch, EachLaneEqualsItsOwnMinimumCostFlow) {
  int refused = 0;
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    const DestinationGraph graph = graph_with_ties_and_zeros(random);
    Budget budget;
    PathBatch batch(graph);
    batch.reset_costs(budget);
    std::vector<Flow> flows(PathBatch::kLanes, Flow(graph));
    for (Flow& flow : flows) flow.reset(graph.lengths(), budget);
    for (int round = 0; round < 4; ++round) {
      batch.spread_from_destination(budget);
      for (int lane = 0; lane < PathBatch::kLanes; ++lane) {
        const Vertex source{random.between(1, graph.vertex_count() - 1)};
        const double before = flows[lane].cost();
        const double added = batch.add_path(lane, source, budget);
        ASSERT_EQ(added < kInfinity, flows[lane].add_path(source, budget));
        refused += added < kInfinity ? 0 : 1;
        EXPECT_NEAR(added < kInfinity ? added : 0, flows[lane].cost() - before, kRoundingError);
        double carried = 0;
        for (const Arc arc : batch.flow(lane)) carried += arc == kNoArc ? 0 : graph.length(arc);
        EXPECT_NEAR(carried, flows[lane].cost(), kRoundingError);
      }
    }
  }
  EXPECT_GT(refused, 100);
}

TEST(PathBatch, AnEnormousLengthLeavesTheOthersDistinct) {
  const Network network = test::make_network(3, {{1, 0, 1e15}, {1, 0, 7}, {1, 2, 3}, {2, 0, 3}}, {{1, 0, 1}});
  const test::Instance instance = test::instance_of(network);
  Budget budget;
  PathBatch batch(instance.graph);
  batch.reset_costs(budget);
  for (const double expected : {6.0, 7.0, 1e15, kInfinity}) {
    batch.spread_from_destination(budget);
    EXPECT_EQ(batch.add_path(0, instance.pair_groups.front().sources[0], budget), expected);
  }
}

}  // namespace
}  // namespace hitless::pricing
