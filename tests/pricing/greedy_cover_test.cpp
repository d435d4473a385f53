#include "pricing/xor/heuristics/greedy_cover.h"

#include <gmock/gmock.h>

#include "bench/backbone.h"
#include "model/failures.h"
#include "model/remains.h"
#include "model/traffic.h"
#include "pricing/graph/flow.h"
#include "pricing/graph/local_flow.h"
#include "pricing/xor/pairs.h"
#include "pricing/xor/xor_column.h"
#include "tests/support/networks.h"

namespace hitless::pricing {
namespace {

Network random_for_greedy(test::Random& random) {
  const int nodes = random.between(3, 25);
  return test::random_multigraph(random, nodes, nodes + random.between(2, 2 * nodes), 5);
}

TEST(GreedyCover, ItsGroupsAreValidAndCoverEachUnitOnceForNoMoreThanPairs) {
  int coded = 0;
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    const Network network = random_for_greedy(random);
    const test::Instance instance = test::instance_of(network);
    const int most = random.between(2, 5);
    Budget budget(random.one_in(4) ? 5 * kMicrosecond : kUnlimited);
    PerVertex<Units> served(instance.graph.vertex_count(), 0);
    double cost = 0;
    for (const auto& [column, count] :
         cover_greedily(instance.graph, instance.pairs, instance.traffic, most, budget)) {
      const XorGroup& group = *xor_group_of(*column);
      ASSERT_THAT(test::faults_of(network, instance.graph, group), testing::IsEmpty());
      ASSERT_GT(count, 0);
      ASSERT_LE(std::ssize(group.sources), most);
      for (const Vertex source : group.sources) served[source] += count;
      cost += static_cast<double>(count) * group.cost;
      coded += group.sources.size() > 2 ? 1 : 0;
    }
    EXPECT_EQ(served, instance.traffic);
    EXPECT_LE(cost, instance.pair_cost * (1 + 1e-12));
  }
  EXPECT_GT(coded, 20);
}

TEST(LocalFlow, EachPathCostsWhatItDoesInTheFlowOverTheWholeGraph) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    const test::Instance instance = test::instance_of(random_for_greedy(random));
    const DestinationGraph& graph = instance.graph;
    Budget budget;
    LocalFlow local(graph);
    for (int round = 0; round < 3; ++round) {
      Flow whole(graph);
      whole.reset(graph.lengths(), budget);
      local.reset();
      for (int path = 0; path < 5; ++path) {
        const Vertex source{random.between(1, graph.vertex_count() - 1)};
        const double before = whole.cost();
        const double added = local.find_path(source, budget);
        ASSERT_EQ(added < kInfinity, whole.add_path(source, budget));
        if (added == kInfinity) continue;
        EXPECT_NEAR(added, whole.cost() - before, 1e-7);
        local.add_path();
      }
    }
  }
}

TEST(Pairs, EverySourceOfADeepTreeGetsItsCheapestPair) {
  Network network = bench::generate_backbone({120, 190, 100'000, 1});
  keep_destinations(network.demands, std::array{NodeId{0}});
  const test::Instance instance = test::instance_of(network);
  Budget budget;
  Flow flow(instance.graph);
  ASSERT_GT(instance.sources.size(), 100U);
  for (const XorGroup& pair : disjoint_pairs(instance.graph, instance.sources)) {
    flow.reset(instance.graph.lengths(), budget);
    ASSERT_TRUE(flow.add_paths(std::array{pair.sources[0], pair.sources[0]}, budget));
    EXPECT_EQ(pair.cost, flow.cost());
    EXPECT_EQ(to_group(instance.graph, pair, 3),
              to_group(instance.graph, {pair.sources, pair.cost, pair.hops}, 3));
  }
}

TEST(Failures, TheExposedVerticesAreThoseThatNoLongerReachTheDestination) {
  int wider = 0;
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    Network network = random_for_greedy(random);
    for (int i = 0; i < 10; ++i) {
      Risk& risk = network.risks.emplace_back(Risk{std::to_string(i)});
      for (const SpanId span : network.spans.ids()) {
        if (random.one_in(3)) risk.spans.push_back(span);
      }
      risk.nodes.push_back(NodeId{random.between(0, network.nodes.size() - 1)});
    }
    const test::Instance instance = test::instance_of(network);
    const DestinationGraph& graph = instance.graph;
    const Failures failures(graph, failures_of_valid(network, {.risks = true, .nodes = true}));
    Remains remains(network);
    for (const EdgeFailure& failure : failures.larger()) {
      std::vector<SpanId> spans(failure.edges.size());
      std::ranges::transform(failure.edges, spans.begin(), [&](Edge edge) { return graph.span(edge); });
      remains.cut(spans);
      for (const Vertex v : graph.other_vertices())
        ASSERT_EQ(failure.exposes(v), !remains.connects({graph.node(v), instance.node(), 1}));
      wider += failure.exposed.size() > 1 ? 1 : 0;
    }
  }
  EXPECT_GT(wider, 50);
}

}  // namespace
}  // namespace hitless::pricing
