#include <algorithm>
#include <functional>
#include <set>

#include <gtest/gtest.h>

#include "hitless/planning.h"
#include "tests/support/brute_force.h"
#include "tests/support/brute_force_failures.h"
#include "tests/support/networks.h"

namespace hitless::test {
namespace {

constexpr double kNoRoute = 1e18;

// A millisecond is one unit of length.
Options within_delay(Scheme scheme, std::optional<double> ms = std::nullopt) {
  Options options{.scheme = scheme};
  options.threads = 1;
  options.limits = {.max_delay_ms = ms, .demand_delays = !ms, .us_per_km = 1000};
  return options;
}

struct WalkedRoute {
  unsigned spans = 0;
  double delay = 0;
  double price = 0;
};

std::vector<WalkedRoute> walked_routes(const Network& network, NodeId source) {
  std::vector<WalkedRoute> routes;
  const std::function<void(NodeId, unsigned, WalkedRoute)> walk = [&](NodeId at, unsigned seen,
                                                                      WalkedRoute route) {
    if (at == NodeId{0}) return routes.push_back(route);
    for (const SpanId id : network.spans.ids()) {
      const Span& span = network.spans[id];
      if (!span.touches(at) || (seen >> index(span.far_end(at)) & 1U) != 0) continue;
      walk(span.far_end(at), seen | 1U << index(at),
           {route.spans | 1U << index(id), route.delay + span.length, route.price + network.price_of(id)});
    }
  };
  walk(source, 0, {});
  return routes;
}

// The least price within the limit, and the least delay.
std::pair<double, double> best_walked_pair(const Network& network, NodeId source, double limit) {
  const std::vector<WalkedRoute> routes = walked_routes(network, source);
  std::pair best(kNoRoute, kNoRoute);
  for (const WalkedRoute& a : routes) {
    for (const WalkedRoute& b : routes) {
      if ((a.spans & b.spans) != 0) continue;
      best.second = std::min(best.second, std::max(a.delay, b.delay));
      if (std::max(a.delay, b.delay) <= limit * (1 + 1e-9))
        best.first = std::min(best.first, a.price + b.price);
    }
  }
  return best;
}

Network with_tight_limits(Random& random, Network network) {
  for (const Demand& demand : network.demands) {
    const double least = best_walked_pair(network, demand.source, 0).second;
    network.delay_limits.push_back({demand.source, demand.destination, 1e-3 + least * random.real(1, 1.5)});
  }
  return network;
}

TEST(Delay, OnePlusOneIsTheCheapestWithinEachLimit) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = with_tight_limits(random, random_multigraph(random, 6, 11, 3));
    for (const SpanId id : network.spans.ids()) network.set_details(id, {.price = random.between(0, 9)});
    double expected = 0;
    for (std::size_t i = 0; i < network.demands.size(); ++i) {
      expected +=
          static_cast<double>(network.demands[i].units) *
          best_walked_pair(network, network.demands[i].source, network.delay_limits[i].max_delay_ms).first;
    }
    Options options = within_delay(Scheme::kAps);
    options.prices = true;
    const Plan plan = plan_network(network, options).plan;
    EXPECT_NEAR(plan.cost, expected, 1e-6);
    EXPECT_NEAR(plan.lower_bound, expected, 1e-6);
  }
}

TEST(Delay, ALateDemandIsNamedWithItsBest) {
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = random_multigraph(random, 6, 11, 3);
    const NodeId source{random.between(1, 5)};
    const double least = best_walked_pair(network, source, 0).second;
    if (least == 0) continue;
    network.demands = {{source, NodeId{0}, 1}};
    try {
      static_cast<void>(plan_network(network, within_delay(Scheme::kSdc, 0.99 * least)));
      ADD_FAILURE() << "it was planned";
    } catch (const DelayError& error) {
      ASSERT_EQ(error.demands.size(), 1U);
      EXPECT_NEAR(error.demands[0].best_ms, least, 1e-9);
      EXPECT_TRUE(error.demands[0].is_proved);
    }
  }
}

// The limits only take groups away, and leave 1+1.
TEST(Delay, CodesLieBetweenTheOptimumWithoutLimitsAndOnePlusOne) {
  for (int seed = 0; seed < 25; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Network network = with_tight_limits(random, random_multigraph(random, 4, 8, 3));
    const double optimum = integer_optimum(network, every_systematic_group(network, 7));
    const Plan pairs = plan_network(network, within_delay(Scheme::kAps)).plan;
    const Plan systematic = plan_network(network, within_delay(Scheme::kSdc)).plan;
    const Plan linear = plan_network(network, within_delay(Scheme::kLdc)).plan;
    EXPECT_GE(systematic.cost, optimum - 1e-6);
    EXPECT_LE(systematic.cost, pairs.cost + 1e-6);
    EXPECT_LE(linear.cost, systematic.cost + 1e-6);
    EXPECT_NEAR(linear.lower_bound, cut_bound_over_all_sets(network, std::nullopt), 1 + 1e-6 * linear.cost);
    const Plan loose = plan_network(network, within_delay(Scheme::kSdc, 1e9)).plan;
    EXPECT_LE(loose.lower_bound, optimum + 1e-6);
  }
}

TEST(Delay, TheBestThatIsNamedCanBeMetUnderAnyFailures) {
  for (int seed = 0; seed < 48; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Network network = random_multigraph(random, 6, 11, 3);
    add_random_risks(random, network);
    Options options = within_delay(std::array{Scheme::kAps, Scheme::kSdc, Scheme::kLdc}.at(seed % 3), 1e-6);
    options.protect = {!network.risks.empty() && random.one_in(2), random.one_in(2), random.one_in(4)};
    try {
      EXPECT_TRUE(verify(plan_network(network, options).plan).empty());
    } catch (const DelayError& error) {
      options.limits.max_delay_ms = error.demands.front().best_ms;
      Plan plan = plan_network(network, options).plan;
      EXPECT_TRUE(verify(plan).empty());
      plan.limits.max_delay_ms = 0.99 * error.demands.front().best_ms;
      EXPECT_FALSE(verify(plan).empty());
    }
  }
}

// Each end has three parallel spans to the bridge: a quick pair is dear, and a slow one is cheap.
TEST(Delay, ALimitIsSharedAcrossABridge) {
  Network network = make_network(
      4, {{0, 1, 1}, {0, 1, 1}, {0, 1, 3}, {1, 2, 10}, {2, 3, 1}, {2, 3, 1}, {2, 3, 3}}, {{0, 3, 1}});
  for (const SpanId id : network.spans.ids())
    network.set_details(id, {.price = network.spans[id].length == 1 ? 5 : 1});
  const auto plan_within = [&](double ms) {
    Options options = within_delay(Scheme::kAps, ms);
    options.prices = true;
    return plan_network(network, options).plan;
  };
  EXPECT_THROW(plan_within(11.9), DelayError);
  EXPECT_EQ(plan_within(12).cost, 21);
  EXPECT_LE(plan_within(14).lower_bound, 17);  // One leg could take all the slack.
  Plan loose = plan_within(16);
  EXPECT_EQ(loose.cost, 13);
  loose.limits.max_delay_ms = 15;
  EXPECT_EQ(verify(loose).size(), 1U);
}

}  // namespace
}  // namespace hitless::test
