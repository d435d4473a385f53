#include "pricing/two_way/greedy_trees.h"

#include <memory>

#include <gtest/gtest.h>

#include "pricing/two_way/pair_columns.h"
#include "tests/support/networks.h"

namespace hitless::pricing {
namespace {

TEST(GreedyTrees, MeetTheDemandExactlyWithAnyBudget) {
  constexpr double kDearFallback = 1e6;
  for (int seed = 0; seed < 12; ++seed) {
    test::Random random(seed);
    const Network network = test::random_multigraph(random, 8, 16, 3);
    const test::Instance instance = test::instance_of(network);
    const DestinationGraph& graph = instance.graph;
    const PairFailures failures(graph, {});
    TwoWayGraph pairs{graph, failures};
    ColumnLimits limits{.max_size = 3};
    PerRow<Units> demand;
    PerRow<ColumnPtr> fallback;
    for (int v = 1; v < graph.vertex_count(); ++v) {
      const Row row = pairs.ends.add({Vertex{v - 1}, Vertex{v}});
      limits.max_per_row.add(2);
      demand.add(random.between(1, 40));
      fallback.add(std::make_shared<const CopyColumn>(row, kDearFallback, Path()));
    }
    for (const Work work : {Work{0}, 20 * kMicrosecond, kUnlimited}) {
      Budget budget(work);
      PerRow<Units> covered(demand.size(), 0);
      std::size_t largest = 0;
      for (const auto& [column, count] : pack_trees_greedily(pairs, limits, demand, fallback, budget)) {
        EXPECT_TRUE(count > 0 && limits.allows(column->rows)) << seed;
        for (const Row row : column->rows) covered[row] += count;
        largest = std::max(largest, column->rows.size());
      }
      for (const Row row : demand.ids()) EXPECT_EQ(covered[row], demand[row]) << seed;
      EXPECT_TRUE(work < kUnlimited || largest > 1) << seed;
    }
  }
}

}  // namespace
}  // namespace hitless::pricing
