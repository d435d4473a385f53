// The flows in lanes, against one maximum flow for each failure.
#include "pricing/linear/linear_editor.h"

#include <gtest/gtest.h>

#include "tests/support/networks.h"

namespace hitless::pricing {
namespace {

double cost_of_point(const DestinationGraph& graph, const ConePoint& point) {
  double cost = 0;
  for (const Arc arc : graph.arcs()) cost += point.capacity[arc] * graph.length(arc);
  return cost;
}

bool has_spare_unit(const DestinationGraph& graph, ConeSeparator& separator, ConePoint point) {
  Budget budget;
  for (const Arc arc : graph.arcs()) {
    if (--point.capacity[arc] >= 0 && separator.contains(point, budget)) return true;
    ++point.capacity[arc];
  }
  return false;
}

void add_or_remove_signal(test::Random& random, const DestinationGraph& graph, LinearEditor& editor) {
  const Rows& rows = editor.group().rows;
  if (rows.size() > 1 && random.one_in(3))
    return editor.remove_signal(source_of(rows[random.between(0, static_cast<int>(rows.size()) - 1)]));
  (void)editor.estimate_additions(random.between(1, 3));
  ASSERT_TRUE(editor.add_signal(Vertex{random.between(1, graph.vertex_count() - 1)}));
}

TEST(LinearEditor, KeepsEachGroupInTheConeAndLeavesNoSpareUnit) {
  int moves_that_gained = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    const int nodes = random.between(3, 14);
    const test::Instance instance =
        test::instance_of(test::random_multigraph(random, nodes, nodes + random.between(1, 12), 3));
    const DestinationGraph& graph = instance.graph;
    ConeSeparator separator(graph, instance.failures, std::nullopt, 1e-6);
    LinearEditor editor(graph);
    Budget budget;
    for (int step = 0; step < 12; ++step) {
      add_or_remove_signal(random, graph, editor);
      ASSERT_TRUE(separator.contains(editor.point(), budget));
      editor.touch_all();
      ASSERT_TRUE(editor.trim());
      ASSERT_FALSE(has_spare_unit(graph, separator, editor.point()));
      const double trimmed = editor.group().flows.cost();
      editor.touch_all();
      ASSERT_TRUE(editor.improve());
      ASSERT_TRUE(separator.contains(editor.point(), budget));
      const double cost = cost_of_point(graph, editor.point());
      ASSERT_NEAR(editor.group().flows.cost(), cost, 1e-6);
      ASSERT_LE(cost, trimmed + 1e-6);
      moves_that_gained += cost < trimmed - 1e-6 ? 1 : 0;
    }
  }
  EXPECT_GT(moves_that_gained, 10);
}

TEST(LinearEditor, RepairsAnyCapacity) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    const int nodes = random.between(3, 12);
    const test::Instance instance =
        test::instance_of(test::random_multigraph(random, nodes, nodes + random.between(1, 9), 3));
    LinearEditor editor(instance.graph);
    ConePoint point = editor.point();
    for (double& units : point.capacity) units = random.between(0, 1) * random.between(0, 2);
    for (const Vertex v : instance.graph.other_vertices()) point.traffic[v] = random.between(0, 1);
    ASSERT_TRUE(editor.repair(point) && editor.improve());
    EXPECT_EQ(editor.point().traffic, point.traffic);
    Budget budget;
    EXPECT_TRUE(ConeSeparator(instance.graph, instance.failures, std::nullopt, 1e-6)
                    .contains(editor.point(), budget));
  }
}

TEST(LinearEditor, GivesUpOnAGroupWithMoreEdgesThanLanes) {
  for (const int nodes : {Lanes::kCount - 1, Lanes::kCount}) {
    std::vector<std::tuple<int, int, double>> ring(nodes);
    for (int i = 0; i < nodes; ++i) ring[i] = {i, (i + 1) % nodes, 1};
    const test::Instance instance = test::instance_of(test::make_network(nodes, ring, {{9, 0, 1}}));
    const Column& pair = *instance.pairs[row_of(instance.sources.front())];
    EXPECT_EQ(LinearEditor(instance.graph).load(pair), nodes < Lanes::kCount);
  }
}

}  // namespace
}  // namespace hitless::pricing
