// The systematic code at prices that differ by direction, against trying every use of every edge.
#include <algorithm>
#include <map>

#include <gmock/gmock.h>

#include "pricing/directed/directed_pricer.h"
#include "pricing/risks/survival.h"
#include "pricing/xor/xor_column.h"
#include "pricing/xor/xor_pricer.h"
#include "tests/support/networks.h"

namespace hitless::pricing {
namespace {

// The cheapest group for each multiset: every parity tree, with every flow on the other edges.
class EveryDirectedGroup {
 public:
  EveryDirectedGroup(const DestinationGraph& graph, const ArcValues& prices)
      : graph_(graph),
        prices_(prices),
        toward_(graph.vertex_count(), kNoArc),
        balance_(graph.vertex_count(), 0) {
    choose_parity(1, 0);
  }

  [[nodiscard]] double least_reduced_cost(const Query& query) const {
    double least = kInfinity;
    for (const auto& [rows, cost] : costs_) {
      if (query.limits.allows(rows)) least = std::min(least, cost - query.earnings(rows));
    }
    return least;
  }

 private:
  [[nodiscard]] bool drains(Vertex v) const {
    for (int steps = 0; steps < graph_.vertex_count() && toward_[v] != kNoArc; ++steps)
      v = graph_.head(toward_[v]);
    return v == kDestination;
  }

  void choose_parity(int number, double cost) {
    if (number == graph_.vertex_count()) {
      int links = 0;
      for (const Vertex v : graph_.other_vertices()) {
        if (toward_[v] == kNoArc) continue;
        if (!drains(v)) return;
        links += graph_.head(toward_[v]) == kDestination ? 1 : 0;
      }
      if (links == 1) choose_flow(0, cost);
      return;
    }
    for (const auto& [arc, head] : graph_.exits(Vertex{number})) {
      toward_[Vertex{number}] = arc;
      choose_parity(number + 1, cost + prices_[arc]);
    }
    toward_[Vertex{number}] = kNoArc;
    choose_parity(number + 1, cost);
  }

  void choose_flow(int number, double cost) {
    if (number == graph_.edge_count()) return record(cost);
    choose_flow(number + 1, cost);
    const Arc inward = inward_arc(Edge{number});
    if (toward_[graph_.tail(inward)] == inward || toward_[graph_.head(inward)] == reverse(inward)) return;
    for (const Arc arc : {inward, reverse(inward)}) {
      ++balance_[graph_.tail(arc)];
      --balance_[graph_.head(arc)];
      choose_flow(number + 1, cost + prices_[arc]);
      --balance_[graph_.tail(arc)];
      ++balance_[graph_.head(arc)];
    }
  }

  void record(double cost) {
    Rows rows;
    for (const Vertex v : graph_.other_vertices()) {
      if (balance_[v] < 0 || (balance_[v] > 0 && toward_[v] == kNoArc)) return;
      for (int i = 0; i < balance_[v]; ++i) rows.push_back(row_of(v));
    }
    if (rows.empty()) return;
    double& least = costs_.try_emplace(rows, cost).first->second;
    least = std::min(least, cost);
  }

  const DestinationGraph& graph_;
  const ArcValues& prices_;
  PerVertex<Arc> toward_;
  PerVertex<int> balance_;
  std::map<Rows, double> costs_;
};

struct DirectedCase {
  DirectedCase(test::Random& random, int nodes, int spans, std::optional<int> max_group)
      : network(test::random_multigraph(random, nodes, spans, 3)),
        instance(test::instance_of(network, max_group)),
        query{limits_of(instance.scope(Scheme::kSdc)), PerRow<double>(nodes, 0), &prices} {
    while (prices.size() < 2 * instance.graph.edge_count())
      prices.add(random.one_in(3) ? 0 : random.real(0, random.one_in(12) ? 1e6 : 10));
    for (const Vertex v : instance.sources) query.duals[row_of(v)] = random.real(0, 12);
  }

  [[nodiscard]] std::unique_ptr<Pricer> pricer(const Failures& failures, std::size_t memory = 1 << 28) const {
    return make_directed_pricer(
        {instance.graph, failures, instance.scope(Scheme::kSdc), instance.longest, instance.pairs}, memory);
  }

  // Checks each, and gives the least reduced cost.
  [[nodiscard]] double check(const std::vector<ColumnPtr>& columns) const {
    double least = kInfinity;
    for (const ColumnPtr& column : columns) {
      EXPECT_THAT(test::faults_of(network, instance.graph, *xor_group_of(*column)), testing::IsEmpty());
      EXPECT_TRUE(query.limits.allows(column->rows));
      EXPECT_TRUE(query.improves(*column));
      least = std::min(least, query.reduced_cost(*column));
    }
    return least;
  }

  Network network;
  test::Instance instance;
  ArcValues prices;
  Query query;
};

TEST(DirectedPricer, FindsTheBestGroupOrProvesThatNoneImproves) {
  int proofs = 0;
  int improvable = 0;
  int matched = 0;
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    const int nodes = random.between(3, 6);
    DirectedCase own(random, nodes, random.between(nodes + 1, 9), seed % 4 == 0 ? 1 + seed % 3 : 8);
    if (seed % 5 == 0) own.query.limits.max_size = std::min(own.query.limits.max_size, 2);
    if (seed % 3 == 0) own.query.limits.max_per_row[Row{1}] = 0;
    const auto pricer = own.pricer(own.instance.failures);
    const EveryDirectedGroup every(own.instance.graph, own.prices);
    Budget budget;
    for (int round = 0; round < 3; ++round) {
      const double best = every.least_reduced_cost(own.query);
      const Answer answer = pricer->price(own.query, budget);
      const double proposed = own.check(pricer->propose(own.query, {}, budget));
      EXPECT_EQ(answer.outcome == Outcome::kComplete, best >= 0);
      EXPECT_NEAR(std::min(0.0, own.check(answer.columns)), std::min(0.0, best), 1e-6);
      ++(best < 0 ? improvable : proofs);
      matched += best < 0 && proposed < best + 1e-6 ? 1 : 0;
      for (double& dual : own.query.duals) dual *= 0.5;
    }
  }
  EXPECT_GT(proofs, 50);
  EXPECT_GT(improvable, 50);
  EXPECT_GT(matched, 0.9 * improvable);
}

double slowest_excess(const test::Instance& instance, const XorGroup& group) {
  std::map<std::pair<int, int>, double> delays;
  double excess = -kInfinity;
  for (const Hop& hop : group.hops) {
    const double delay = delays[{hop.signal, hop.subgroup}] += instance.graph.delay(hop.arc);
    excess = std::max(excess, delay - instance.longest[group.sources[hop.signal]]);
  }
  return excess;
}

TEST(DirectedPricer, KeepsWithinDelaysAndSurvivesRisks) {
  int coded = 0;
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    test::Random random(seed);
    DirectedCase own(random, 8, 16, std::nullopt);
    const DestinationGraph& graph = own.instance.graph;
    own.instance.longest.assign(graph.vertex_count(), 0);
    for (const XorGroup& pair : own.instance.pair_groups) own.instance.longest[pair.sources[0]] = pair.cost;
    std::vector<Failure> listed;
    listed.reserve(seed % 4);
    for (int i = 0; i < seed % 4; ++i)
      listed.push_back(
          {Failure::Kind::kRisk, i, {SpanId{random.between(0, 7)}, SpanId{random.between(8, 15)}}, {}});
    const Failures failures(graph, listed);
    Budget budget;
    for (ColumnPtr& pair : own.instance.pairs) {
      if (pair && !survives(graph, failures, *pair, budget)) pair = nullptr;
    }
    const auto pricer = own.pricer(failures);
    for (const auto& columns :
         {pricer->propose(own.query, {}, budget), pricer->price(own.query, budget).columns}) {
      EXPECT_EQ(own.check(columns) < 0, !columns.empty());
      for (const ColumnPtr& column : columns) {
        EXPECT_LE(slowest_excess(own.instance, *xor_group_of(*column)), 1e-9);
        EXPECT_TRUE(survives(graph, failures, *column, budget));
        if (column->rows.size() == 1) continue;
        ++coded;
        const ColumnPtr smaller = pricer->without(*column, column->rows[0]);
        ASSERT_NE(smaller, nullptr);
        EXPECT_EQ(smaller->rows, Rows(column->rows.begin() + 1, column->rows.end()));
      }
    }
  }
  EXPECT_GT(coded, 100);
}

TEST(DirectedPricer, PaysForAQuickerRouteAndClaimsNoProofThatItLacks) {
  const Network network = test::make_network(2, {{0, 1, 1}, {0, 1, 2}, {0, 1, 3}, {0, 1, 9}}, {{1, 0, 1}});
  const test::Instance instance = test::instance_of(network, 1);
  const PerVertex<double> longest(2, 3);
  const auto pricer = make_directed_pricer(
      {instance.graph, instance.failures, instance.scope(Scheme::kSdc), longest, instance.pairs}, 1 << 20);
  ArcValues prices;
  for (const Arc arc : instance.graph.arcs()) prices.add(9 - instance.graph.delay(arc));
  Query query{limits_of(instance.scope(Scheme::kSdc)), PerRow<double>(2, 14), &prices};
  Budget budget;
  const std::vector<ColumnPtr> columns = pricer->propose(query, {}, budget);
  ASSERT_EQ(columns.size(), 1);
  EXPECT_EQ(query.cost(*columns[0]), 13);
  EXPECT_EQ(columns[0]->cost, 5);
  query.duals[Row{1}] = 10;
  EXPECT_EQ(pricer->price(query, budget).outcome, Outcome::kIncomplete);
  query.duals[Row{1}] = 6;
  EXPECT_EQ(pricer->price(query, budget).outcome, Outcome::kComplete);
}

TEST(DirectedPricer, ProvesNothingWithoutMemory) {
  test::Random random(1);
  DirectedCase own(random, 8, 20, std::nullopt);
  std::ranges::fill(own.query.duals, 0);
  Budget budget;
  EXPECT_EQ(own.pricer(own.instance.failures)->price(own.query, budget).outcome, Outcome::kComplete);
  const auto starved = own.pricer(own.instance.failures, 100);
  EXPECT_NE(starved->price(own.query, budget).outcome, Outcome::kComplete);
  EXPECT_EQ(starved->proof_work(), kUnlimited);
}

}  // namespace
}  // namespace hitless::pricing
