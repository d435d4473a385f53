#include <algorithm>
#include <map>

#include <gmock/gmock.h>

#include "bench/backbone.h"
#include "model/traffic.h"
#include "pricing/local_search.h"
#include "pricing/method.h"
#include "pricing/neighbourhood.h"
#include "tests/support/brute_force.h"
#include "tests/support/networks.h"

namespace hitless::pricing {
namespace {

using engine::Instance;
using test::GroupCosts;
using test::Random;
using testing::IsEmpty;

constexpr std::size_t kPlenty = std::size_t{1} << 30;

test::Multiset nodes_of(const Basin& basin, const Sources& sources) {
  test::Multiset nodes;
  for (const Vertex source : sources) nodes.push_back(basin.node(source));
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

// Between `least` and 1 times each source's 1+1 cost, which is where real duals lie, and now and then 0.
Query random_query(Random& random, const Instance& instance, double least) {
  Query query{instance.scope, PerVertex<double>(instance.basin.vertex_count(), 0)};
  for (const Column& pair : instance.pairs)
    query.duals[pair.sources[0]] = random.one_in(8) ? 0 : pair.cost * random.real(least, 1);
  return query;
}

double reduced_cost(const Instance& instance, const Query& query, const test::Multiset& nodes, double cost) {
  for (const Vertex v : instance.basin.vertices()) {
    cost -=
        query.duals[v] * static_cast<double>(std::count(nodes.begin(), nodes.end(), instance.basin.node(v)));
  }
  return cost;
}

std::unique_ptr<ExactPricer> make(const Instance& instance, Method method, std::size_t memory = kPlenty) {
  Budget budget;
  const MethodChoice choice(instance.basin, instance.scope, method, kPlenty, budget);
  EXPECT_EQ(choice.method(), method);
  return choice.make_pricer(memory, budget);
}

GroupCosts list_groups(ExactPricer& pricer, const Network& network, const Instance& instance,
                       const Query& query, double threshold) {
  Budget budget;
  const Answer answer =
      pricer.enumerate(query, {threshold, 1'000'000, [](const Sources&) { return kInfinity; }}, budget);
  EXPECT_EQ(answer.outcome, Outcome::kComplete);
  GroupCosts found;
  for (const Column& column : answer.columns) {
    EXPECT_THAT(test::faults_of(network, instance.basin, column), IsEmpty());
    found[nodes_of(instance.basin, column.sources)] = column.cost;
  }
  return found;
}

void expect_same(const GroupCosts& found, const GroupCosts& expected) {
  ASSERT_EQ(found.size(), expected.size());
  for (const auto& [sources, cost] : expected) {
    ASSERT_TRUE(found.contains(sources));
    EXPECT_NEAR(found.at(sources), cost, 1e-7);
  }
}

// Returns whether there was a proof.
bool expect_priced_as(ExactPricer& pricer, const Instance& instance, const Query& query,
                      const GroupCosts& groups) {
  const bool improvable = std::any_of(groups.begin(), groups.end(), [&](const auto& group) {
    return reduced_cost(instance, query, group.first, group.second) < -1e-7;
  });
  Budget budget;
  const Answer answer = pricer.price(query, budget);
  EXPECT_EQ(answer.outcome == Outcome::kComplete, !improvable);
  EXPECT_EQ(answer.columns.empty(), !improvable);
  for (const Column& column : answer.columns) {
    EXPECT_LT(query.reduced_cost(column), 0);
    EXPECT_GE(column.cost, groups.at(nodes_of(instance.basin, column.sources)) - 1e-7);
  }
  return !improvable;
}

TEST(ExactPricing, EachMethodEqualsBruteForce) {
  std::map<bool, int> verdicts;
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int nodes = random.between(2, 6);
    const Network network =
        test::random_multigraph(random, nodes, random.between(nodes + 1, nodes < 4 ? 7 : 9), 9);
    const Instance instance = test::instance_of(network, random.one_in(4) ? 2 : 9);
    const GroupCosts groups = test::every_systematic_group(network, instance.scope.most_signals);
    // A search with no memory keeps no bounds.
    for (const auto& pricer : {make(instance, Method::kSearch), make(instance, Method::kSearch, 0),
                               make(instance, Method::kDiagram)}) {
      for (int round = 0; round < 4; ++round) {
        const Query query = random_query(random, instance, 0.5);
        ++verdicts[expect_priced_as(*pricer, instance, query, groups)];
        const double threshold = round == 3 ? 1e4 : random.real(0.01, 5);
        GroupCosts near = groups;
        std::erase_if(near, [&](const auto& g) {
          return reduced_cost(instance, query, g.first, g.second) >= threshold;
        });
        expect_same(list_groups(*pricer, network, instance, query, threshold), near);
      }
    }
  }
  EXPECT_GT(verdicts[true], 300);
  EXPECT_GT(verdicts[false], 300);
}

TEST(ExactPricing, TheTwoMethodsAgreeBeyondBruteForce) {
  std::size_t compared = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = seed % 2 == 0 ? test::random_multigraph(random, 10, 17, 9)
                                    : bench::generate_backbone({16, 28, 9999, 1U * seed});
    keep_destinations(network.demands, std::vector{NodeId{0}});
    const Instance instance = test::instance_of(network, 5);
    Query query = random_query(random, instance, 0.7);
    for (const Column& pair : instance.pairs) {
      if (random.one_in(3)) query.scope.most_from[pair.sources[0]] = random.between(0, 1);
    }
    const double threshold = random.real(0.01, 0.1) * instance.pairs.back().cost + 0.01;
    const GroupCosts searched =
        list_groups(*make(instance, Method::kSearch), network, instance, query, threshold);
    expect_same(list_groups(*make(instance, Method::kDiagram), network, instance, query, threshold),
                searched);
    compared += searched.size();
  }
  EXPECT_GT(compared, 1000);
}

TEST(ExactPricing, NothingIsProvedOrListedInFullOnceWorkOrRoomRunsOut) {
  Random random(5);
  const Instance instance = test::instance_of(test::random_multigraph(random, 10, 18, 9));
  const Query worthless{instance.scope, PerVertex<double>(instance.basin.vertex_count(), 0)};
  for (const Method method : {Method::kSearch, Method::kDiagram}) {
    const auto pricer = make(instance, method);
    Budget none(0);
    EXPECT_EQ(pricer->price(worthless, none).outcome, Outcome::kIncomplete);
    Budget plenty;
    EXPECT_EQ(pricer->price(worthless, plenty).outcome, Outcome::kComplete);
    const Listing cramped{1e4, 10, [](const Sources&) { return kInfinity; }};
    EXPECT_EQ(pricer->enumerate(worthless, cramped, plenty).outcome, Outcome::kOutOfMemory);
  }
}

TEST(MethodChoice, TakesTheDiagramWhenNarrowAndTheSearchWhenWideOrShortOfMemory) {
  const auto choice = [](Network network, std::size_t memory, int max_group) {
    keep_destinations(network.demands, std::vector{NodeId{0}});
    const Instance instance = test::instance_of(network, max_group);
    Budget budget;
    return MethodChoice(instance.basin, instance.scope, Method::kAuto, memory, budget).method();
  };
  Network wheel = test::make_network(10, {});
  for (int i = 1; i < 10; ++i) {
    wheel.spans.add({NodeId{0}, NodeId{i}, 3});
    wheel.spans.add({NodeId{i}, NodeId{i % 9 + 1}, 1});
    wheel.demands.push_back({NodeId{i}, NodeId{0}, 5});
  }
  EXPECT_EQ(choice(wheel, kPlenty, 9), Method::kDiagram);
  EXPECT_EQ(choice(wheel, 1000, 9), Method::kSearch);
  EXPECT_EQ(choice(bench::generate_backbone({60, 130, 99'999}), kPlenty, 2), Method::kSearch);
}

TEST(Heuristics, ProposeOnlyValidGroupsAndFindImprovingOnes) {
  int improving = 0;
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = test::random_multigraph(random, 9, 17, 9);
    const Instance instance = test::instance_of(network);
    const Query query = random_query(random, instance, 0.9);
    LocalSearch local(instance.basin, kPlenty);
    Neighbourhood neighbourhood(instance.basin, instance.scope, kPlenty);
    Budget budget;
    std::vector<Column> columns = instance.pairs;
    for (int round = 0; round < 3; ++round) {
      std::vector<const Column*> seeds;
      for (std::size_t i = 0; i < columns.size() && i < 8; ++i) seeds.push_back(&columns[i]);
      columns =
          seed % 2 == 0 ? local.propose(query, seeds, budget) : neighbourhood.propose(query, seeds, budget);
      for (const Column& column : columns) {
        EXPECT_THAT(test::faults_of(network, instance.basin, column), IsEmpty());
        EXPECT_TRUE(instance.scope.allows(column.sources));
        improving += query.improves(column) ? 1 : 0;
      }
    }
  }
  EXPECT_GT(improving, 500);
}

}  // namespace
}  // namespace hitless::pricing
