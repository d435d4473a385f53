// A call that fails changes nothing, whatever the cause.
#include <cmath>
#include <cstdlib>
#include <functional>
#include <new>
#include <stdexcept>

#include <gmock/gmock.h>

#include "bench/backbone.h"
#include "tests/live/watcher.h"
#include "tests/support/networks.h"

namespace {

thread_local long allocations_left = -1;  // Negative for no limit.

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
  if (allocations_left >= 0 && allocations_left-- == 0) throw std::bad_alloc();
  if (void* memory = std::malloc(size == 0 ? 1 : size)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return std::malloc(size == 0 ? 1 : size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace hitless::test {
namespace {

TEST(Failure, BadArgumentsChangeNothing) {
  Network network = load_network(source_path("examples/island.json"));
  const NodeId apart = network.nodes.add({"apart"});
  const Demand crossing =
      *std::ranges::find_if(network.demands, [](const Demand& d) { return index(d.source) == 6; });
  Planner planner(network);
  const std::string before = to_json(planner.plan());
  const std::vector<Demand> no_route{{NodeId{1}, NodeId{0}, 5}, {apart, NodeId{0}, 1}};
  const std::vector<std::function<void()>> calls{
      [&] { planner.admit(NodeId{-1}, NodeId{0}); },
      [&] { planner.admit(NodeId{0}, NodeId{1}, -1); },
      [&] { planner.admit(NodeId{0}, NodeId{1}, kMaxUnits); },
      [&] { planner.admit(apart, NodeId{0}); },
      [&] { planner.release(crossing.source, crossing.destination, crossing.units + 1); },
      [&] { planner.release(crossing.source, crossing.destination, 1, std::vector<Seat>(3)); },
      [&] { planner.replan(no_route); },
      [&] { planner.replan_some(no_route); },
      [&] { planner.expect(no_route); }};
  for (const auto& call : calls) EXPECT_THROW(call(), InputError);
  // The first leg's seat is good, and must not be left empty.
  Random random(1);
  std::vector<Seat> seats = Watcher(planner).any_seat(crossing.source, NodeId{4}, random);
  ASSERT_EQ(seats.size(), 1);
  seats.push_back(seats[0]);
  EXPECT_THAT([&] { planner.release(crossing.source, crossing.destination, 1, seats); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("does not run")));
  EXPECT_EQ(to_json(planner.plan()), before);

  network.demands.clear();
  Planner strict(network, {.strict = true});
  EXPECT_THROW(strict.admit(crossing.source, crossing.destination), UnprotectableError);
  EXPECT_EQ(strict.cost(), 0);
}

TEST(Failure, StrictRefusesWhatIsAskedForAndNotWhatIsReleased) {
  const Network network = load_network(source_path("examples/island.json"));
  Planner planner(plan_network(network).plan, {.strict = true});
  EXPECT_THROW(planner.replan(network.demands), UnprotectableError);
  planner.replan(std::vector<Demand>{{NodeId{1}, NodeId{0}, 2}});
  EXPECT_THAT(planner.plan().bridges, testing::IsEmpty());
}

TEST(Failure, ANetworkThatCouldNotBeSavedIsRefused) {
  const Network network = load_network(source_path("examples/island.json"));
  for (const Node& node : {Node{"K\xF6ln"}, Node{"cut \xC3"}, Node{"far", Point{std::nan(""), 0}}}) {
    Network own = network;
    own.nodes.add(node);
    EXPECT_THROW(Planner{own}, InputError);
  }
}

TEST(Failure, WhatAFailedCallHasProvedIsNotShown) {
  const Plan start = plan_network(load_network(source_path("examples/two-sources.json"))).plan;
  const Demand demand = start.network.demands[0];
  for (long allowed = 0; !HasFailure(); allowed += 1 + allowed / 100) {
    Planner planner(start, {.threads = 1});
    planner.admit(demand.source, demand.destination);
    const Plan before = planner.plan();
    try {
      allocations_left = allowed;
      planner.expect(before.network.demands);
      allocations_left = -1;
      EXPECT_GT(planner.plan().lower_bound, before.lower_bound);
      break;
    } catch (const std::bad_alloc&) {
      EXPECT_TRUE(planner.plan() == before) << allowed;
    }
  }
}

class OutOfMemory : public testing::TestWithParam<Scheme> {};

TEST_P(OutOfMemory, AnywhereChangesNothing) {
  const Network network = load_network(source_path("examples/island.json"));
  std::vector<Demand> other = network.demands;
  for (Demand& demand : other) demand = {demand.destination, demand.source, demand.units + 2};
  const std::vector<std::function<Change(Planner&)>> calls{
      [&](Planner& planner) { return planner.admit(NodeId{6}, NodeId{2}, 3); },
      [&](Planner& planner) {
        return planner.release(network.demands[0].source, network.demands[0].destination);
      },
      [&](Planner& planner) { return planner.replan(other); },
      [&](Planner& planner) { return planner.replan(other, {.keep = true}); }};
  for (const auto& call : calls) {
    int failures = 0;
    for (long allowed = 0; !HasFailure(); allowed += 1 + allowed / 40, ++failures) {
      Planner planner(network, {.scheme = GetParam(), .threads = 1});
      Watcher watcher(planner);
      const Plan before = planner.plan();
      try {
        allocations_left = allowed;
        call(planner);
        allocations_left = -1;
        break;
      } catch (const std::bad_alloc&) {
        EXPECT_TRUE(planner.plan() == before) << allowed;
      }
      watcher.follow(call(planner), false);
    }
    EXPECT_GT(failures, 2);
  }
}

INSTANTIATE_TEST_SUITE_P(Failure, OutOfMemory, testing::Values(Scheme::kSdc, Scheme::kLdc),
                         [](const auto& scheme) { return std::string(name_of(scheme.param)); });

TEST(Failure, RunningOutOfMemoryLosesNoCircuit) {
  const Plan start = load_plan(source_path("tests/data/plan-1-circuits.json"));
  const std::vector<std::function<Change(Planner&)>> calls{
      [](Planner& planner) {
        return planner.admit("an id that is too long to need no memory", NodeId{6}, NodeId{2}, 3);
      },
      [](Planner& planner) { return planner.release("bank"); }};
  for (const auto& call : calls) {
    Planner planner(start, {.threads = 1});
    const Plan before = planner.plan();
    long allowed = 0;
    for (; !HasFailure(); ++allowed) {
      try {
        allocations_left = allowed;
        call(planner);
        allocations_left = -1;
        break;
      } catch (const std::bad_alloc&) {
        EXPECT_TRUE(planner.plan() == before) << allowed;
      }
    }
    EXPECT_GT(allowed, 2);
    EXPECT_NE(Planner(planner.plan()).circuits().size(), start.circuits.size());
  }
}

// No method can prove this network, so only the callback ends the call.
TEST(Failure, ACallbackThatThrowsStopsTheCall) {
  Network network = bench::generate_backbone({40, 160, 20'000});
  const std::vector<Demand> demands = std::exchange(network.demands, {});
  Planner planner(network, {.exact = true});
  EXPECT_THROW(
      planner.replan(demands, {.progress = [](const Progress&) { throw std::range_error("enough"); }}),
      std::range_error);
  EXPECT_EQ(planner.cost(), 0);
  EXPECT_THAT(verify(planner.plan()), testing::IsEmpty());
}

}  // namespace
}  // namespace hitless::test
