#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <set>

#include <gmock/gmock.h>

#include "bench/backbone.h"
#include "hitless/planning.h"
#include "model/traffic.h"
#include "pricing/graph/flow.h"
#include "pricing/xor/diagram/cost_to_go.h"
#include "pricing/xor/heuristics/insertion.h"
#include "pricing/xor/heuristics/local_search.h"
#include "pricing/xor/heuristics/neighbourhood.h"
#include "pricing/xor/method.h"
#include "pricing/xor/search/coherent_routing.h"
#include "pricing/xor/streams.h"
#include "tests/support/brute_force.h"
#include "tests/support/networks.h"

namespace hitless::pricing {
namespace {

using test::GroupCosts;
using test::Instance;
using test::Random;
using testing::IsEmpty;

constexpr std::size_t kPlenty = std::size_t{1} << 30;

test::Multiset nodes_of(const DestinationGraph& graph, const Sources& sources) {
  test::Multiset nodes;
  for (const Vertex source : sources) nodes.push_back(graph.node(source));
  std::sort(nodes.begin(), nodes.end());
  return nodes;
}

// Between `least` and 1 times each source's 1+1 cost, which is where real duals lie, and now and then 0.
XorQuery random_query(Random& random, const Instance& instance, Scheme scheme, double least) {
  XorQuery query{instance.scope(scheme), PerVertex<double>(instance.graph.vertex_count(), 0)};
  for (const XorGroup& pair : instance.pair_groups)
    query.duals[pair.sources[0]] = random.one_in(8) ? 0 : pair.cost * random.real(least, 1);
  return query;
}

double reduced_cost(const Instance& instance, const XorQuery& query, const test::Multiset& nodes,
                    double cost) {
  for (const Vertex v : instance.graph.vertices()) {
    cost -=
        query.duals[v] * static_cast<double>(std::count(nodes.begin(), nodes.end(), instance.graph.node(v)));
  }
  return cost;
}

std::unique_ptr<ExactXorPricer> make(const Instance& instance, Scheme scheme, Method method,
                                     std::size_t memory = kPlenty) {
  Budget budget;
  const MethodChoice choice(instance.graph, instance.scope(scheme), method, kPlenty, budget);
  EXPECT_EQ(choice.method(), method);
  return choice.make_pricer(memory, budget);
}

GroupCosts list_groups(ExactXorPricer& pricer, const Network& network, const Instance& instance,
                       const XorQuery& query, double threshold) {
  Budget budget;
  const XorAnswer answer =
      pricer.enumerate(query, {threshold, 1'000'000, [](const Sources&) { return kInfinity; }}, budget);
  EXPECT_EQ(answer.outcome, Outcome::kComplete);
  GroupCosts found;
  for (const XorGroup& column : answer.groups) {
    EXPECT_THAT(test::faults_of(network, instance.graph, column, query.scope.scheme), IsEmpty());
    found[nodes_of(instance.graph, column.sources)] = column.cost;
  }
  return found;
}

// The richer methods may give several groups as one, so costs are compared with each
// multiset split at its best.
double split_cost(const GroupCosts& groups, const test::Multiset& sources) {
  double best = groups.contains(sources) ? groups.at(sources) : kInfinity;
  for (unsigned mask = 1; mask < (1U << sources.size()) - 1; mask += 2) {
    std::array<test::Multiset, 2> parts;
    for (std::size_t i = 0; i < sources.size(); ++i) parts.at(mask >> i & 1U).push_back(sources[i]);
    if (groups.contains(parts[1])) best = std::min(best, groups.at(parts[1]) + split_cost(groups, parts[0]));
  }
  return best;
}

void expect_same(const GroupCosts& found, const GroupCosts& expected) {
  ASSERT_EQ(found.size(), expected.size());
  for (const auto& [sources, cost] : expected) {
    ASSERT_TRUE(found.contains(sources));
    EXPECT_NEAR(found.at(sources), cost, 1e-7);
  }
}

void expect_listed(const GroupCosts& found, const GroupCosts& wanted, const GroupCosts& all) {
  for (const auto& [sources, cost] : wanted)
    EXPECT_LE(found.contains(sources) ? found.at(sources) : kInfinity, cost + 1e-7);
  for (const auto& [sources, cost] : found) EXPECT_GE(cost, split_cost(all, sources) - 1e-7);
}

// Returns whether there was a proof.
bool expect_priced_as(ExactXorPricer& pricer, const Instance& instance, const XorQuery& query,
                      const GroupCosts& groups) {
  const bool improvable = std::any_of(groups.begin(), groups.end(), [&](const auto& group) {
    return reduced_cost(instance, query, group.first, group.second) < -1e-7;
  });
  Budget budget;
  const XorAnswer answer = pricer.price(query, budget);
  EXPECT_EQ(answer.outcome == Outcome::kComplete, !improvable);
  EXPECT_EQ(answer.groups.empty(), !improvable);
  for (const XorGroup& column : answer.groups) {
    EXPECT_LT(query.reduced_cost(column), 0);
    EXPECT_GE(column.cost, split_cost(groups, nodes_of(instance.graph, column.sources)) - 1e-7);
  }
  return !improvable;
}

class EveryScheme : public testing::TestWithParam<Scheme> {
 protected:
  // A search with no memory keeps no bounds.
  static std::vector<std::unique_ptr<ExactXorPricer>> every_pricer(const Instance& instance) {
    std::vector<std::unique_ptr<ExactXorPricer>> pricers;
    pricers.push_back(make(instance, GetParam(), Method::kSearch));
    pricers.push_back(make(instance, GetParam(), Method::kSearch, 0));
    if (GetParam() != Scheme::kCdc) pricers.push_back(make(instance, GetParam(), Method::kDiagram));
    return pricers;
  }
};

INSTANTIATE_TEST_SUITE_P(Pricing, EveryScheme, testing::Values(Scheme::kSdc, Scheme::kNsdc, Scheme::kCdc),
                         [](const auto& one) { return std::string(name_of(one.param)); });

TEST_P(EveryScheme, EachMethodEqualsBruteForce) {
  std::map<bool, int> verdicts;
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int nodes = random.between(2, 6);
    const Network network =
        test::random_multigraph(random, nodes, random.between(nodes + 1, nodes < 4 ? 7 : 9), 9);
    const Instance instance =
        test::instance_of(network, random.between(2, GetParam() == Scheme::kSdc ? 7 : 4));
    const GroupCosts groups =
        test::every_coded_group(network, GetParam(), instance.scope(GetParam()).max_signals);
    for (const auto& pricer : every_pricer(instance)) {
      for (int round = 0; round < 3; ++round) {
        const XorQuery query = random_query(random, instance, GetParam(), 0.5);
        ++verdicts[expect_priced_as(*pricer, instance, query, groups)];
        const double threshold = round == 2 ? 400 : random.real(0.01, 5);
        GroupCosts near = groups;
        std::erase_if(near, [&](const auto& g) {
          return reduced_cost(instance, query, g.first, g.second) >= threshold;
        });
        const GroupCosts found = list_groups(*pricer, network, instance, query, threshold);
        GetParam() == Scheme::kSdc ? expect_same(found, near) : expect_listed(found, near, groups);
      }
    }
  }
  EXPECT_GT(verdicts[true], 100);
  EXPECT_GT(verdicts[false], 100);
}

// The cut LP settles most multisets by itself, so here the routing is held to brute force alone, on sparse
// graphs where narrow cuts make sharing and copying pay.
TEST(CoherentRouting, EqualsBruteForceWithNoHelpFromTheCutLp) {
  int sharing = 0;
  int copying = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = test::random_necked_graph(random, 3 + seed % 2);
    const Instance instance = test::instance_of(network, 3);
    const IdVector<Arc, int> nothing(2 * instance.graph.edge_count(), 0);
    CoherentRouter router(instance.graph);
    for (const auto& [nodes, cost] :
         test::every_coded_group(network, Scheme::kCdc, instance.scope(Scheme::kCdc).max_signals)) {
      Sources sources;
      for (const Vertex v : instance.graph.vertices()) {
        sources.insert(sources.end(), std::count(nodes.begin(), nodes.end(), instance.graph.node(v)), v);
      }
      Budget budget;
      const CoherentRouter::Result routing =
          router.route(sources, nothing, 1.2 * cost + 1, kUnlimited, budget);
      ASSERT_TRUE(routing.group);
      EXPECT_NEAR(routing.group->cost, cost, 1e-7);
      EXPECT_NEAR(routing.bound, cost, 1e-6);
      EXPECT_THAT(test::faults_of(network, instance.graph, *routing.group, Scheme::kCdc), IsEmpty());
      sharing += test::faults_of(network, instance.graph, *routing.group, Scheme::kNsdc).empty() ? 0 : 1;
      std::vector<int> merged;
      const Group group = to_group(instance.graph, *routing.group, 1);
      for (const Stream& stream : group.streams)
        merged.insert(merged.end(), stream.merges.begin(), stream.merges.end());
      copying += std::set(merged.begin(), merged.end()).size() < merged.size() ? 1 : 0;
    }
  }
  EXPECT_GT(sharing, 100);
  EXPECT_GT(copying, 20);
}

// Whole solutions of the cut LP share spans here, so the search must route them, and branch below them.
TEST(CoherentRouting, TheSearchListsEveryGroupWhereSpansAreShared) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = test::random_necked_graph(random, 3 + seed % 2);
    for (Span& span : network.spans) span.length = seed % 3 == 0 && random.one_in(4) ? 0 : span.length;
    const Instance instance = test::instance_of(network, 3);
    const XorQuery query = random_query(random, instance, Scheme::kCdc, 0.5);
    const GroupCosts groups = test::every_coded_group(network, Scheme::kCdc, query.scope.max_signals);
    const auto pricer = make(instance, Scheme::kCdc, Method::kSearch);
    expect_priced_as(*pricer, instance, query, groups);
    expect_listed(list_groups(*pricer, network, instance, query, 1e4), groups, groups);
  }
}

TEST(ExactPricing, ADiagramKeepsOnlyItsNarrowerLayersAndStaysWithinItsMemory) {
  const Instance instance = test::instance_of(bench::generate_backbone({30, 56, 9999}), 7);
  const XorScope scope = instance.scope(Scheme::kSdc);
  Budget budget;
  const std::vector<Edge> order =
      find_edge_order(instance.graph, scope.scheme, kInfinity, kMillisecond, budget).edges;
  const Diagram diagram = compile_diagram(instance.graph, scope, order, kPlenty, budget).value();
  std::size_t states = 0;
  for (const Layer& layer : diagram.layers) states += layer.state_count;
  EXPECT_LT(diagram.value_count, states);
  for (const std::size_t memory : {diagram.bytes() - 1, diagram.bytes() / 20, std::size_t{0}})
    EXPECT_FALSE(compile_diagram(instance.graph, scope, order, memory, budget)) << memory;
}

TEST(ExactPricing, ARoundedCostToGoIsALowerBoundWithinItsError) {
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Instance instance = test::instance_of(test::random_multigraph(random, 10, 17, 9), 5);
    const XorQuery query = random_query(random, instance, seed % 2 == 0 ? Scheme::kSdc : Scheme::kNsdc, 0.7);
    Budget budget;
    const EdgeOrder order =
        find_edge_order(instance.graph, query.scope.scheme, kInfinity, kMillisecond, budget);
    const Diagram diagram =
        compile_diagram(instance.graph, query.scope, order.edges, kPlenty, budget).value();
    CostToGo to_go(instance.graph, diagram);
    ASSERT_TRUE(to_go.label(query, budget));
    const double rounded = to_go.at(0, 0, 0, budget);
    const double error = to_go.error();
    to_go.stop_rounding();
    ASSERT_TRUE(to_go.label(query, budget));
    EXPECT_LE(rounded, to_go.at(0, 0, 0, budget));
    EXPECT_GE(rounded + error, to_go.at(0, 0, 0, budget));
  }
}

// The remote source's dual sets the unit of rounding, which is then more than any other group costs.
TEST(ExactPricing, ADiagramGivesTheSearchsVerdictBesideARemoteSource) {
  std::map<bool, int> verdicts;
  for (int seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = test::random_multigraph(random, 12, 22, 9);
    const NodeId remote{12};
    network.nodes.add({.name = "remote"});
    for (const int end : {1, 2}) network.spans.add({remote, NodeId{end}, 1e12});
    network.demands.push_back({remote, NodeId{0}, 1});
    const Instance instance = test::instance_of(network, 5);
    XorQuery query{instance.scope(Scheme::kSdc), PerVertex<double>(instance.graph.vertex_count(), 0)};
    const double share = random.real(0.4, 0.9);
    for (const XorGroup& pair : instance.pair_groups) query.duals[pair.sources[0]] = share * pair.cost;
    Budget budget;
    const bool proved = make(instance, Scheme::kSdc, Method::kSearch)->price(query, budget).groups.empty();
    const XorAnswer answer = make(instance, Scheme::kSdc, Method::kDiagram)->price(query, budget);
    EXPECT_EQ(answer.outcome == Outcome::kComplete, proved);
    EXPECT_EQ(answer.groups.empty(), proved);
    ++verdicts[proved];
  }
  EXPECT_GT(verdicts[true], 2);
  EXPECT_GT(verdicts[false], 2);
}

TEST(ExactPricing, TheSearchAndTheDiagramAgreeBeyondBruteForce) {
  std::size_t compared = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Scheme scheme = seed % 4 < 2 ? Scheme::kSdc : Scheme::kNsdc;
    Network network = seed % 2 == 0 ? test::random_multigraph(random, 10, 17, 9)
                                    : bench::generate_backbone({16, 28, 9999, 1U * seed});
    keep_destinations(network.demands, std::vector{NodeId{0}});
    const Instance instance = test::instance_of(network, 5);
    XorQuery query = random_query(random, instance, scheme, 0.7);
    for (const XorGroup& pair : instance.pair_groups) {
      if (random.one_in(3)) query.scope.max_from[pair.sources[0]] = random.between(0, 1);
    }
    const double threshold = random.real(0.01, 0.1) * instance.pair_groups.back().cost + 0.01;
    const GroupCosts searched =
        list_groups(*make(instance, scheme, Method::kSearch), network, instance, query, threshold);
    expect_same(list_groups(*make(instance, scheme, Method::kDiagram), network, instance, query, threshold),
                searched);
    compared += searched.size();
  }
  EXPECT_GT(compared, 1000);
}

TEST_P(EveryScheme, NothingIsProvedOrListedInFullOnceWorkOrRoomRunsOut) {
  Random random(5);
  const Instance instance = test::instance_of(test::random_multigraph(random, 10, 18, 9), 3);
  const XorQuery worthless{instance.scope(GetParam()), PerVertex<double>(instance.graph.vertex_count(), 0)};
  for (const auto& pricer : every_pricer(instance)) {
    Budget none(0);
    EXPECT_EQ(pricer->price(worthless, none).outcome, Outcome::kIncomplete);
    Budget plenty;
    EXPECT_EQ(pricer->price(worthless, plenty).outcome, Outcome::kComplete);
    const XorListing cramped{1e4, 10, [](const Sources&) { return kInfinity; }};
    EXPECT_EQ(pricer->enumerate(worthless, cramped, plenty).outcome, Outcome::kOutOfMemory);
  }
}

TEST(DisjointPairs, OnePassForAllSourcesEqualsAFlowForEach) {
  for (int seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int nodes = random.between(2, 40);
    const Network network = test::random_multigraph(random, nodes, nodes + random.between(1, nodes), 1);
    const Instance instance = test::instance_of(network);
    for (const XorGroup& pair : instance.pair_groups) {
      Budget budget;
      Flow flow(instance.graph);
      flow.reset(instance.graph.lengths(), budget);
      ASSERT_TRUE(flow.add_paths(std::array{pair.sources[0], pair.sources[0]}, budget));
      EXPECT_NEAR(pair.cost, flow.cost(), 1e-9);
    }
    EXPECT_NO_THROW((void)plan_network(network, {.time_limit = 0}));  // It verifies their routes.
  }
}

TEST(MethodChoice, TakesTheDiagramWhenNarrowAndTheSearchWhenWideOrShortOfMemory) {
  const auto choice = [](Network network, std::size_t memory, int max_group) {
    keep_destinations(network.demands, std::vector{NodeId{0}});
    const Instance instance = test::instance_of(network, max_group);
    Budget budget;
    return MethodChoice(instance.graph, instance.scope(Scheme::kSdc), Method::kAuto, memory, budget).method();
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

TEST_P(EveryScheme, HeuristicsProposeOnlyValidGroupsAndFindImprovingOnes) {
  int improving = 0;
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = test::random_multigraph(random, 9, 17, 9);
    const Instance instance = test::instance_of(network);
    const XorQuery query = random_query(random, instance, GetParam(), 0.9);
    PathBatch paths(instance.graph);
    LocalSearch local(instance.graph, paths, kPlenty);
    Insertion insertion(instance.graph, paths, kPlenty);
    Neighbourhood neighbourhood(instance.graph, query.scope, kPlenty);
    Budget budget;
    std::deque<std::vector<XorGroup>> rounds{instance.pair_groups};
    while (rounds.size() < 4) {
      std::vector<const XorGroup*> seeds;
      for (auto seed_column = rounds.back().rbegin(); seed_column != rounds.back().rend() && seeds.size() < 8;
           ++seed_column) {
        seeds.push_back(&*seed_column);
      }
      if (seed % 2 == 1) {
        rounds.push_back(neighbourhood.propose(query, seeds, budget));
      } else {
        rounds.push_back(GetParam() == Scheme::kSdc ? local.propose(query, seeds, budget)
                                                    : insertion.propose(query, seeds, budget));
      }
      for (const XorGroup& column : rounds.back()) {
        EXPECT_THAT(test::faults_of(network, instance.graph, column, query.scope.scheme), IsEmpty());
        EXPECT_TRUE(query.scope.allows(column.sources));
        improving += query.improves(column) ? 1 : 0;
      }
    }
  }
  EXPECT_GT(improving, 500);
}

}  // namespace
}  // namespace hitless::pricing
