#include <algorithm>
#include <map>
#include <set>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "hitless/errors.h"
#include "hitless/failures.h"
#include "hitless/planning.h"
#include "model/graph.h"
#include "model/traffic.h"
#include "tests/support/networks.h"

namespace hitless {
namespace {

using test::make_network;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

void add_small_ducts(test::Random& random, Network& network) {
  for (int count = random.between(1, 4); count > 0; --count) {
    Risk& risk = network.risks.emplace_back(Risk{"duct"});
    for (int spans = random.between(1, 3); spans > 0; --spans)
      risk.spans.push_back(SpanId{random.between(0, network.spans.size() - 1)});
    if (random.one_in(3)) risk.nodes.push_back(NodeId{random.between(0, network.nodes.size() - 1)});
  }
}

// With bridges, rings, parallel spans, islands, and demands that repeat or have no route.
Network random_sparse_network(test::Random& random) {
  const int nodes = random.between(2, 10);
  const auto two_nodes = [&] {
    const int first = random.between(0, nodes - 1);
    return std::pair(first, (first + random.between(1, nodes - 1)) % nodes);
  };
  std::vector<std::tuple<int, int, double>> spans;
  for (int count = random.between(nodes - 1, nodes + 4); count > 0; --count) {
    const auto [a, b] = two_nodes();
    spans.emplace_back(a, b, 1);
  }
  std::vector<std::tuple<int, int, Units>> demands;
  for (int count = random.between(0, 15); count > 0; --count) {
    const auto [source, destination] = two_nodes();
    demands.emplace_back(source, destination, random.between(0, 9));
  }
  Network network = make_network(nodes, spans, demands);
  add_small_ducts(random, network);
  return network;
}

bool is_apart(const Network& network, const Demand& demand, const std::vector<SpanId>& cut) {
  IdVector<SpanId, bool> removed(network.spans.size(), false);
  for (const SpanId span : cut) removed[span] = true;
  const IdVector<NodeId, PartId> parts = connected_parts(network, removed);
  return parts[demand.source] != parts[demand.destination];
}

bool exposes(const Network& network, const Failure& failure, const Demand& demand) {
  return !is_apart(network, demand, {}) && is_apart(network, demand, failure.spans) &&
         std::ranges::count(failure.nodes, demand.source) == 0 &&
         std::ranges::count(failure.nodes, demand.destination) == 0;
}

std::vector<Failure> failures_to_try(const Network& network, Protection protect) {
  std::vector<Failure> failures = list_failures(network, protect);
  const IdVector<SpanId, bool> is_bridge = find_bridges(network);
  for (const SpanId a : network.spans.ids()) {
    failures.push_back({Failure::Kind::kSpan, 0, {a}});
    for (const SpanId b : network.spans.ids()) {
      if (protect.pairs && a < b && !is_bridge[a] && !is_bridge[b])
        failures.push_back({Failure::Kind::kPair, 0, {a, b}});
    }
  }
  return failures;
}

using UnitsByFailure = std::map<std::string, Units>;

void expect_exposure_by_brute_force(const Network& network, Protection protect) {
  const auto key = [&](const Failure& failure) {
    return describe(network, failure) + std::to_string(failure.number);
  };
  const Exposure found = exposure_of(network, protect);
  const std::vector<Failure> failures = failures_to_try(network, protect);
  UnitsByFailure expected;
  Units units = 0;
  std::size_t next = 0;
  for (const Demand& demand : merged_demands(network.demands)) {
    std::int64_t count = 0;
    for (const Failure& failure : failures) {
      if (!exposes(network, failure, demand)) continue;
      expected[key(failure)] += demand.units;
      ++count;
    }
    if (count == 0) continue;
    units += demand.units;
    const Exposure::OfDemand& row = found.demands.at(next++);
    EXPECT_EQ(row.demand, demand);
    EXPECT_EQ(row.failures, count);
    for (std::size_t i = 0; i <= row.first; ++i)
      EXPECT_EQ(exposes(network, found.failures.at(i).failure, demand), i == row.first);
  }
  UnitsByFailure listed;
  for (const Exposure::OfFailure& row : found.failures) listed[key(row.failure)] += row.units;
  EXPECT_EQ(listed, expected);
  EXPECT_EQ(found.failures.size(), expected.size());
  EXPECT_EQ(found.demands.size(), next);
  EXPECT_EQ(found.units, units);
}

TEST(Exposure, MatchesBruteForce) {
  for (int seed = 0; seed < 320; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    expect_exposure_by_brute_force(random_sparse_network(random),
                                   {(seed & 1) != 0, (seed & 2) != 0, (seed & 4) != 0});
  }
}

Network ring_with(int nodes, const std::vector<std::tuple<int, int, Units>>& demands) {
  std::vector<std::tuple<int, int, double>> spans;
  spans.reserve(nodes);
  for (int i = 0; i < nodes; ++i) spans.emplace_back(i, (i + 1) % nodes, 1);
  return make_network(nodes, spans, demands);
}

TEST(Exposure, CountsThePairsOfTheLargestRing) {
  const Exposure found = exposure_of(ring_with(kMaxSpansForPairs, {{0, 100, 7}}), {.pairs = true});
  EXPECT_EQ(found.failures.size(), 100U * (kMaxSpansForPairs - 100));
  EXPECT_EQ(found.demands.at(0).failures, std::ssize(found.failures));
  EXPECT_EQ(found.units, 7);
  EXPECT_THROW((void)exposure_of(ring_with(kMaxSpansForPairs + 1, {}), {.pairs = true}), InputError);
}

TEST(UnitsAtRisk, AreThoseOfTheRisksThatTheVerifierFaults) {
  int fatal = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    Network network = test::random_multigraph(random, 5, 9, 3);
    add_small_ducts(random, network);
    const Scheme scheme = seed % 2 == 0 ? Scheme::kSdc : Scheme::kLdc;
    Plan plan = plan_network(network, {.scheme = scheme, .threads = 1}).plan;
    // Free slots can be lost without harm, so they are filled.
    plan.network.demands.clear();
    for (const DestinationPlan& part : plan.destinations) {
      for (const Group& group : part.groups) {
        for (const NodeId source : group.sources)
          plan.network.demands.push_back({source, part.node, group.count});
      }
    }
    plan.lower_bound = plan.working_cost = working_cost(plan.network);
    std::set<int> losing;
    for (const RiskLoss& loss : units_at_risk(plan)) losing.insert(loss.risk);
    for (int risk = 0; risk < std::ssize(network.risks); ++risk) {
      plan.network.risks = {network.risks[risk]};
      EXPECT_NE(verify_against(plan, {.risks = true}).empty(), losing.contains(risk)) << risk;
    }
    fatal += static_cast<int>(losing.size());
  }
  EXPECT_GT(fatal, 10);
}

// Two short spans share a duct, and a long one does not. A bridge leads on from node 1.
Network ducted_network() {
  Network network = make_network(3, {{0, 1, 1}, {0, 1, 1}, {0, 1, 50}, {1, 2, 1}}, {{0, 1, 3}, {0, 2, 4}});
  network.risks = {{"one span", {SpanId{0}}},
                   {"duct and bridge", {SpanId{0}, SpanId{1}, SpanId{3}}},
                   {"duct", {SpanId{0}, SpanId{1}}},
                   {"all", {SpanId{0}, SpanId{1}, SpanId{2}}}};
  return network;
}

TEST(UnitsAtRisk, LeaveOutWhatIsCutOffAndComeWorstFirst) {
  for (const Scheme scheme : {Scheme::kAps, Scheme::kPcycle}) {
    Plan plan = plan_network(ducted_network(), {.scheme = scheme}).plan;
    EXPECT_THAT(units_at_risk(plan), ElementsAre(RiskLoss{2, 7}, RiskLoss{1, 3}));
    EXPECT_THAT(verify_against(plan, {.risks = true}), testing::Contains(HasSubstr("risk \"duct")));
    EXPECT_THAT(verify_against(plan, {.pairs = true}), testing::Contains(HasSubstr("spans 0 and 1")));
    EXPECT_THAT(verify_against(plan, {.nodes = true}), IsEmpty());
    plan.cost += 1;
    EXPECT_THROW((void)units_at_risk(plan), InputError);
  }
}

TEST(UnitsAtRisk, CountTwoCutsThatWantOneCycle) {
  // The chords 0-2 and 1-3 of a square both go round by the link from 1 to 2.
  Plan plan{Scheme::kPcycle,
            std::nullopt,
            make_network(4, {{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {3, 0, 1}, {0, 2, 1}, {1, 3, 1}},
                         {{0, 2, 2}, {1, 3, 2}}),
            16,
            4,
            4};
  plan.cycles = CyclePlan{{{NodeId{0}, {SpanId{4}}, 2}, {NodeId{1}, {SpanId{5}}, 2}},
                          {{NodeId{0}, {SpanId{0}, SpanId{1}, SpanId{2}, SpanId{3}}, 3}}};
  plan.network.risks = {{"chords", {SpanId{4}, SpanId{5}}}, {"harmless", {SpanId{4}, SpanId{3}}}};
  EXPECT_THAT(units_at_risk(plan), ElementsAre(RiskLoss{0, 1}));
}

TEST(VerifyAgainst, KeepsTheRulesOfWhatThePlanClaims) {
  Plan plan = plan_network(ducted_network(), {.scheme = Scheme::kAps, .protect = {.pairs = true}}).plan;
  EXPECT_THAT(verify_against(plan, {.risks = true}), IsEmpty());
  plan.protect = {};
  EXPECT_THAT(verify_against(plan, {.pairs = true}), testing::Not(IsEmpty()));  // 1+1 has two routes.
}

}  // namespace
}  // namespace hitless
