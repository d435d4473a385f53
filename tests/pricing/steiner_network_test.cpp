#include <array>
#include <set>
#include <utility>
#include <vector>

#include <gmock/gmock.h>

#include "pricing/graph/destination_graph.h"
#include "pricing/xor/search/steiner_network_search.h"
#include "pricing/xor/search/steiner_tree_heuristic.h"
#include "tests/support/random.h"

namespace hitless::pricing {
namespace {

// Moves the signals, unless one of them is not at the arc's tail.
bool make_move(const SteinerNetworkProblem& problem, StreamMove move, std::vector<int>& vertices) {
  const Subgraph::LocalArc arc = problem.subgraph.arcs[move.arc];
  for (int signal = 0; signal < problem.signal_count(); ++signal) {
    if ((move.signals >> signal & 1U) != 0 && std::exchange(vertices[signal], arc.to) != arc.from)
      return false;
  }
  return true;
}

// Dijkstra's method over every state.
double cheapest_network(const SteinerNetworkProblem& problem) {
  std::set<std::pair<double, std::vector<int>>> open{{0, {problem.starts.begin(), problem.starts.end()}}};
  std::set<std::vector<int>> done;
  while (!open.empty()) {
    const auto [cost, vertices] = open.extract(open.begin()).value();
    if (vertices == std::vector<int>(problem.signal_count(), 0)) return cost;
    if (!done.insert(vertices).second) continue;
    for (SignalSet set = 1; set < 1U << problem.signal_count(); ++set) {
      for (int arc = 0; arc < std::ssize(problem.subgraph.arcs); ++arc) {
        std::vector<int> next = vertices;
        if (make_move(problem, {arc, set}, next))
          open.emplace(cost + problem.price(set, arc), std::move(next));
      }
    }
  }
  return kInfinity;
}

double replay(const SteinerNetworkProblem& problem, const std::vector<StreamMove>& moves) {
  std::vector<int> vertices(problem.starts.begin(), problem.starts.end());
  double cost = 0;
  for (const StreamMove move : moves) {
    EXPECT_TRUE(make_move(problem, move, vertices));
    cost += problem.price(move.signals, move.arc);
  }
  EXPECT_THAT(vertices, testing::Each(0));
  return cost;
}

// Signals a and b travel together to 3 and part there: b to join c at 4, and a to go on alone. No tree does
// this.
TEST(SteinerNetwork, ASignalMayLeaveOneStreamForAnother) {
  const Subgraph shared{6, {{1, 2}, {2, 3}, {3, 4}, {3, 0}, {5, 4}, {4, 0}}};
  const std::array<SignalSet, 6> allowed{0b001, 0b011, 0b010, 0b001, 0b100, 0b110};
  std::vector<double> prices(8 * allowed.size(), kInfinity);
  for (std::size_t arc = 0; arc < allowed.size(); ++arc) prices[allowed.at(arc) * allowed.size() + arc] = 1;
  const std::array starts{1, 2, 5};
  const SteinerNetworkProblem problem{shared, starts, prices};
  std::vector<StreamMove> moves;
  Budget budget;
  EXPECT_EQ(SteinerTreeHeuristic().solve(problem, moves, budget), kInfinity);
  EXPECT_NEAR(SteinerNetworkSearch().solve(problem, kInfinity, moves, budget), 6, 1e-9);
  EXPECT_EQ(replay(problem, moves), 6);
}

TEST(SteinerNetwork, TheSearchFindsTheCheapestOrBoundsIt) {
  SteinerNetworkSearch search;
  int beats_trees = 0;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    Subgraph subgraph{random.between(3, 6), {}};
    for (int i = 0; i < 3 * subgraph.vertex_count; ++i) {
      const int from = random.between(1, subgraph.vertex_count - 1);
      subgraph.arcs.push_back(
          {from, (from + random.between(1, subgraph.vertex_count - 1)) % subgraph.vertex_count});
    }
    std::vector<int> starts(random.between(1, 4));
    for (int& start : starts) start = random.between(1, subgraph.vertex_count - 1);
    std::vector<double> prices(subgraph.arcs.size() << starts.size());
    for (double& price : prices) price = random.one_in(4) ? kInfinity : random.between(1, 9);
    const SteinerNetworkProblem problem{subgraph, starts, prices};
    const double least = cheapest_network(problem);

    std::vector<StreamMove> moves;
    Budget budget;
    const double found = search.solve(problem, kInfinity, moves, budget);
    if (least == kInfinity) {
      EXPECT_EQ(found, kInfinity);
      continue;
    }
    EXPECT_NEAR(found, least, 1e-9);
    EXPECT_EQ(replay(problem, moves), least);
    const double cutoff = least - random.between(0, 3) - 0.5;
    EXPECT_THAT(search.solve(problem, cutoff, moves, budget),
                testing::AllOf(testing::Ge(cutoff), testing::Le(least + 1e-9)));
    Budget none(0);
    EXPECT_LE(search.solve(problem, kInfinity, moves, none), least + 1e-9);
    const double tree = SteinerTreeHeuristic().solve(problem, moves, budget);
    EXPECT_GE(tree, least);
    beats_trees += tree > least ? 1 : 0;
  }
  EXPECT_GT(beats_trees, 20);
}

}  // namespace
}  // namespace hitless::pricing
